import { readdirSync, readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { Parser } from 'n3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { InputError } from '../../src/rdf/input-error.js';
import { schemaFrom } from '../../src/rdf/read-schema.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { answerFromViews } from '../support/answering.js';
import { corpusFile } from '../support/corpus.js';
import { asSeen } from '../support/datasets.js';
import { ex } from '../support/searching.js';

const read = (path) => readFileSync(corpusFile(path), 'utf8');
const cases = ['algebra', 'graphs'].flatMap((name) => {
  const { prologue, cases } = JSON.parse(read(`../cases/${name}.json`));
  return cases.map((each) => ({ ...each, prologue }));
});

const triplesOf = (trig) =>
  new Parser()
    .parse(trig)
    .map(({ subject, predicate, object, graph }) =>
      [subject, predicate, object, ...(graph.value ? [graph] : [])].map(fromRdfJs),
    );
const asBag = (rows) => rows.map((bindings) => JSON.stringify(bindings.sort())).sort();

describe.each(cases)('$name', ({ prologue, schema, data, queries }) => {
  test.each(['POST_REFORMULATION', 'PRE_REFORMULATION'])('with %s', async (reasoning) => {
    const stated = schemaFrom(triplesOf(prologue + schema)).schema;
    for (const query of queries) {
      const { variables, rows } = await answerFromViews(
        prologue + query.sparql,
        asSeen(triplesOf(prologue + data)),
        stated,
        {
          reasoning,
        },
      );
      const bindings = rows.map((row) => row.flatMap((term, column) => (term ? [[variables[column], term]] : [])));
      expect(asBag(bindings), query.sparql).toEqual(asBag(query.rows.map(Object.entries)));
    }
  });
});

test.each([
  ['watdiv', 70],
  ['sp2bench', 17],
  ['brick', 21],
])('all queries of %s are accepted', (name, count) => {
  const files = readdirSync(corpusFile(`${name}/queries`));
  expect(files.map((file) => parseQuery(read(`${name}/queries/${file}`)))).toHaveLength(count);
});

test('each SIB query is answered, or refused for a construct at a place, and none is sent anywhere', async () => {
  const connect = vi.spyOn(Socket.prototype, 'connect').mockImplementation(() => expect.unreachable());
  onTestFinished(() => connect.mockRestore());
  const outcomes = {};
  for (const line of read('sib/queries.jsonl').trim().split('\n')) {
    const outcome = await answerFromViews(JSON.parse(line).query, [[ex('s'), ex('p'), ex('o')]], undefined, {
      timeLimitSeconds: 0.001,
    }).then(
      () => 'answered',
      (error) =>
        error instanceof InputError && error.place.line ? error.message.split(' is not supported')[0] : error.stack,
    );
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  expect(outcomes).toEqual({ answered: 1122, SERVICE: 105 });
  expect(connect).not.toHaveBeenCalled();
});
