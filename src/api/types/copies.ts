import type { RdfsSchema } from '../../rdf/schema.js';
import type { Copy } from '../../service/searches/history.js';
import type { RegisteredQuery } from '../../service/workloads/queries.js';
import { builder } from '../schema/builder.js';
import { RdfSchemaType, StatementsType } from './rdf-schema.js';
import { WorkloadQueryType, WorkloadType } from './workload.js';

const NAME = "The original's name, or the last that it had.";
const ORIGINAL = 'What it was copied from, as that is now. Null once that has been deleted.';
const IS_CURRENT = "False once the original's content has been replaced, or the original deleted.";

export const WorkloadCopyType = builder.objectRef<Copy<readonly RegisteredQuery[]>>('WorkloadCopy').implement({
  description: 'A workload as it was when a search started.',
  fields: (t) => ({
    name: t.exposeString('name', { description: NAME }),
    queries: t.expose('content', { type: [WorkloadQueryType], description: 'They never change.' }),
    original: t.expose('originalId', { type: WorkloadType, nullable: true, description: ORIGINAL }),
    isCurrent: t.exposeBoolean('isCurrent', { description: IS_CURRENT }),
  }),
});

export const SchemaCopyType = builder.objectRef<Copy<RdfsSchema>>('SchemaCopy').implement({
  description: 'A schema as it was when a search started.',
  fields: (t) => ({
    name: t.exposeString('name', { description: NAME }),
    statements: t.expose('content', { type: StatementsType, description: 'They never change.' }),
    original: t.expose('originalId', { type: RdfSchemaType, nullable: true, description: ORIGINAL }),
    isCurrent: t.exposeBoolean('isCurrent', { description: IS_CURRENT }),
  }),
});
