import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/api/schema/schema.js';
import { corpusFile } from '../support/corpus.js';

test('the schema holds all of the target API', () => {
  const floor = buildSchema(readFileSync(corpusFile('../api.graphql'), 'utf8'));
  expect(findBreakingChanges(floor, schema)).toEqual([]);
});
