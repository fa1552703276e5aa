import type { GraphQLSchema } from 'graphql';
import { guardRootFields } from '../access/field-access.js';
import { builder } from './builder.js';
import '../types/view-changes.js';
import '../types/view-comparison.js';
import '../types/reformulation.js';
import '../types/sparql-check.js';
import '../types/scalars.js';
import '../types/viewer.js';
import '../types/search-operations.js';
import '../types/view-set-operations.js';

export const schema: GraphQLSchema = guardRootFields(builder.toSchema());
