import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collectStatistics, viewQueries } from '../../src/search/source-queries.js';
import { withDatabase } from '../../src/sources/postgres/connection.js';
import { Patience } from '../../src/sources/sql/patience.js';
import { inReadTransaction } from '../../src/sources/sql/transaction.js';
import { never, numbered, read } from '../sources/endpoint-reading.js';
import { ex, query, useHostedStores } from '../sources/hosted-stores.js';
import { useUserTables } from '../sources/user-tables.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { toNTriples } from '../support/oracle.js';
import { oracleAdapter, requestFor } from '../support/searching.js';

const stores = useHostedStores();
const tables = useUserTables();
const onEndpoint = async (triples, work, behaviour?) =>
  read({ endpoint: (await mockEndpoint(toNTriples(triples), behaviour)).endpoint }, work);
const SOURCES = [
  ['a hosted store', async (triples, work) => (await stores.create(triples)).read(work)],
  ['an endpoint', onEndpoint],
];
const neighbours = query(
  ['?hub'],
  [
    ['?x', ex('in'), '?hub'],
    ['?y', ex('in'), '?hub'],
  ],
  true,
);
const members = (count) => numbered(count, (at) => [ex(`s${at}`), ex('in'), ex('hub')]);

test.each(SOURCES)('%s counts pairs, queries and terms as Oxigraph does', async (_, on) => {
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(schemas, graphs, selectQueries(3), async (schema, triples, { sparql }) => {
      const request = requestFor([sparql], { costModel: 'CALIBRATED' }, schema);
      const filled = request.workload[0].query.patterns.filter(({ head }) => head.length > 0);
      const views = viewQueries(
        filled.map((pattern) => ({ ...pattern, nonLiteral: [], counted: false })),
        schema,
        'POST_REFORMULATION',
      );
      const take = async (adapter) => {
        const { pairs, counted } = (await collectStatistics(request, adapter)).calibration;
        return { pairs, counted, terms: views.length > 0 && (await adapter.measureTerms(views)).rows };
      };
      const expected = await take(oracleAdapter(triples));
      expect(await on(triples, take)).toEqual(expected);
      for (const pair of expected.pairs) matches += pair.matches;
    }),
    { seed: 3, numRuns: 25 },
  );
  expect(matches).toBeGreaterThan(25);
});

test.each(SOURCES)("%s sums a hub's matches without listing them", async (_, on) => {
  const counts = await on(members(30_000), (reader) => reader.countMatches([neighbours]));
  expect(counts).toEqual([{ rows: 1, matches: 900_000_000, exact: true }]);
});

test('an endpoint that refuses these counts gives none', async () => {
  const intercept = ({ query, reply }) => query.includes('SUM') && reply(400, 'Too costly');
  const take = async (reader) => [await reader.countMatches([neighbours]), await reader.measureTerms([neighbours])];
  expect(await onEndpoint(members(3), take, { intercept })).toEqual([[null], null]);
});

test("a count that passes the database's time limit is given up, and the read goes on", async () => {
  const patience = new Patience();
  const work = async (run) => {
    const attempt = (sql) => patience.attempt(run, () => run(sql));
    const slow = 'SET LOCAL statement_timeout = 1; SELECT pg_sleep(5)';
    const limit = 'SHOW statement_timeout';
    return [await attempt(slow), await attempt(limit), await attempt(slow), await attempt(limit), await run(limit)];
  };
  const results = await inReadTransaction(stores.pool(), work, never, ["SET LOCAL statement_timeout = '9s'"]);
  expect(results).toEqual([null, [['9s']], null, null, [['9s']]]);
});

test("a user's own database is given up on in the same way", async () => {
  const settings = await tables.create();
  const work = async (run) => [
    await new Patience().attempt(run, () => run('SET LOCAL statement_timeout = 1; SELECT pg_sleep(5)')),
    await run('SELECT 1::text'),
  ];
  expect(await withDatabase(settings, never, (transact) => transact(work))).toEqual([null, [['1']]]);
});
