import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/api/schema.js';
import { corpusFile } from '../support/corpus.js';

/** The parts of the target API that the service does not offer. One that is built must leave the list. */
const NOT_BUILT = {
  teams: ['Mutation.createTeam', 'CreateTeamInput', 'CreateTeamPayload'],
  tokens: ['Mutation.createToken', 'CreateTokenInput', 'CreateTokenPayload'],
};

test('the schema holds all of the target API but the parts listed', () => {
  const floor = buildSchema(readFileSync(corpusFile('../api.graphql'), 'utf8'));
  const missing = findBreakingChanges(floor, schema).map(({ description }) =>
    description.replace(/ was removed.*/, ''),
  );
  expect(missing.sort()).toEqual(Object.values(NOT_BUILT).flat().sort());
});
