import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { viewQueries } from '../../src/search/source-queries.js';
import { STRATA } from '../../src/search/transitions/kinds.js';
import { hostedViewSql } from '../../src/sources/hosted/view-sql.js';
import { postgresViewSql } from '../../src/sources/postgres/view-sql.js';
import { exportScript } from '../../src/sources/sql/export.js';
import { rewritingSql } from '../../src/sources/sql/rewriting.js';
import { useHostedStores } from '../sources/hosted-stores.js';
import { useUserTables } from '../sources/user-tables.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex, oracleAdapter, requestFor, search, spaceFor } from '../support/searching.js';

const { create, fill, sql, ownerUrl } = useUserTables();
const hosted = useHostedStores();

/** The rows of each query of the script. Terms hold no tab, and only the lines of column names start with a letter. */
function psql(url, input) {
  const output = execFileSync('psql', ['-XqA', '-F\t', '-Pnull=-', url], { input, encoding: 'utf8', stdio: 'pipe' });
  const results = output.split(/^\(\d+ rows?\)\n/m).slice(0, -1);
  const rowOf = (line) => line.split('\t').map((term) => (term === '-' ? null : term));
  return results.map((result) => sortRows(result.split('\n').slice(1, -1).map(rowOf)));
}

test.each(['POST_REFORMULATION', 'PRE_REFORMULATION'])(
  '%s: rewritings over tables of the views, and the script, give the answers on the saturated data',
  async (reasoning) => {
    const settings = await create();
    const workloads = fc.array(selectQueries(3), { minLength: 2, maxLength: 3 });
    const paths = fc.array(fc.tuple(fc.constantFrom(...STRATA), fc.nat()), { maxLength: 6 });
    let duplicates = 0;
    const property = fc.asyncProperty(schemas, graphs, workloads, paths, async (schema, graph, queries, path) => {
      const texts = queries.map(({ sparql }) => sparql);
      const { space, describe } = await spaceFor(requestFor(texts, { reasoning }, schema));
      fc.pre(space.goals.length <= 15);
      let state = space.startState();
      for (const [kind, choice] of path) {
        const successors = [...space.successors(state, [kind])];
        state = successors[choice % successors.length]?.state ?? state;
      }
      const { views, rewritings } = describe(state);
      const { select } = oracle(saturate(graph, schema));
      const expected = queries.map(({ sparql, variables }) => sortRows(select(sparql, variables)));
      duplicates += expected.filter((rows) => new Set(rows).size < rows.length).length;

      await fill(settings.table, graph);
      const viewSql = viewQueries(views, schema, reasoning).map((view) => postgresViewSql(settings, view));
      const tables = views.map(
        ({ name }, i) => `DROP TABLE IF EXISTS "${name}"; CREATE TABLE "${name}" AS ${viewSql[i]}`,
      );
      await sql(['SET LOCAL jit = off', ...tables].join(';'));
      for (const [index, rewriting] of rewritings.entries()) {
        expect(sortRows(await sql(rewritingSql(rewriting, views)))).toEqual(expected[index]);
      }
      expect(psql(ownerUrl(), exportScript({ views, viewSql, rewritings }))).toEqual(expected);
    });
    await fc.assert(property, { seed: 7, numRuns: 15 });
    expect(duplicates).toBeGreaterThan(2);
  },
);

test('a script runs twice, over a hosted store, and its names and literals stay text', async () => {
  const nasty = `"it's :DBNAME :'USER' \\\\echo x \\n\\\\q $$ ; -- é"`;
  const triples = [
    [ex('a'), ex('p'), nasty],
    [ex('a'), ex('q'), '"1"'],
    [ex('a'), ex('q'), '"2"'],
  ];
  const [first, second] = ['1', '2'].map((end) => `?${'é'.repeat(40)}${end}`);
  const texts = [`SELECT ?xmin { ?xmin :p ${nasty} ; :q ?n }`, `SELECT ${first} ${second} { ${first} :p ${second} }`];
  const { recommendation } = await search(requestFor(texts), oracleAdapter(triples));
  const { views } = recommendation;
  const { id } = await hosted.create(triples);
  const script = exportScript({
    views,
    viewSql: viewQueries(views, EMPTY_SCHEMA, 'POST_REFORMULATION').map((view) => hostedViewSql(id, view)),
    rewritings: recommendation.rewritings.map((rewriting) => ({ ...rewriting, name: "a'\n\\q\r:USER /*" })),
    schemaName: 'my "views" :USER \\q',
  });
  const expected = [[[ex('a')], [ex('a')]], [[ex('a'), nasty]]].map(sortRows);
  expect(psql(hosted.pool().options.connectionString, script + script)).toEqual([...expected, ...expected]);
});

const viewOver = (head) => ({
  name: 'v'.repeat(70),
  head,
  atoms: [[head[0], ex('p'), head[1]]],
  nonLiteral: [],
  counted: false,
});
const lookUp = (objects) => ({
  name: 'q',
  form: 'SELECT',
  parameters: [],
  variables: ['?s'],
  root: { type: 'pattern', index: 0 },
  patterns: [
    {
      variables: ['?s'],
      distinct: true,
      terms: objects.map((object) => ({ head: ['?s'], reads: [{ view: 0, arguments: ['?s', object] }] })),
    },
  ],
});

test.each([
  ['?ctid', '?xmax'],
  [`?${'x'.repeat(70)}1`, `?${'x'.repeat(70)}2`],
])('the column that is selected on gets an index, which takes long terms (%#)', async (...head) => {
  const long = `"${Array.from({ length: 500 }, (_, i) => createHash('sha256').update(`${i}`).digest('hex')).join('')}"`;
  const settings = await create([[ex('a'), ex('p'), long]]);
  const views = [viewOver(head)];
  const viewSql = viewQueries(views, EMPTY_SCHEMA, 'POST_REFORMULATION').map((view) => postgresViewSql(settings, view));
  const many = Array.from({ length: 300 }, (_, i) => `"${i}"`);
  const rewritings = [lookUp([...many, long]), lookUp([])];
  const script = exportScript({ views, viewSql, rewritings, schemaName: 'long' });
  expect(psql(ownerUrl(), script)).toEqual([sortRows([[ex('a')]]), []]);
  const explain = `SET enable_seqscan = off; EXPLAIN ${rewritingSql(lookUp([long]), views, 'long')}`;
  expect(psql(ownerUrl(), explain).join()).toContain('Index Cond');
  expect(await sql("SELECT FROM pg_indexes WHERE schemaname = 'long'")).toHaveLength(1);
});

test('a query that is more than conjunctive has no SQL, and the script says so', () => {
  const rewriting = { ...lookUp([]), root: { type: 'distinct', input: { type: 'slice', input: lookUp([]).root } } };
  expect(rewritingSql(rewriting, [])).toBeNull();
  expect(rewritingSql({ ...lookUp([]), form: 'ASK' }, [])).toBeNull();
  expect(rewritingSql({ ...lookUp([]), parameters: ['?s'] }, [])).toBeNull();
  const script = exportScript({ views: [], viewSql: [], rewritings: [rewriting] });
  expect(script).toContain('-- Query q has no SQL');
  expect(psql(ownerUrl(), script)).toEqual([]);
});
