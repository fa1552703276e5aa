import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { iri, openViewSet } from '../../src/client/index.js';
import { withSparql } from '../../src/client/sparql.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { workspace } from '../support/command.js';

const PREFIX = 'PREFIX : <http://example.org/> ';
const { folder, run, write } = workspace();
let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
  const boats = Array.from(
    { length: 400 },
    (_, at) => `:b${at} :dock :d${at % 200} ; :berths ${at % 5} ; :name "${'boat '.repeat(20)}${at}" .`,
  );
  write('boats.ttl', PREFIX + boats.join('\n'));
  write('schema.ttl', `${PREFIX}:dock <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> :at .`);
  const lines = [
    'SELECT ?name { ?b :at :d1 ; :name ?name }',
    'SELECT ?b { VALUES ?n { 1 } ?b :berths ?n } ORDER BY ?b LIMIT 2',
    'SELECT ?b { VALUES ?n { 2 3 } ?b :berths ?n } ORDER BY ?b LIMIT 2 OFFSET 2',
  ];
  write('access.log', lines.map((line) => encodeURIComponent(PREFIX + line)).join('\n'));
});
afterAll(() => api?.close());

async function recommend(...options) {
  const inputs = ['--data', 'boats.ttl', '--schema', 'schema.ttl', '--workload', 'access.log', '--server', api.url];
  const { status, stdout, stderr } = await run('recommend', ...inputs, '--snapshot', 'boats.views', ...options);
  expect(status, stderr).toBe(0);
  return { report: stdout, views: await openViewSet(join(folder, 'boats.views')) };
}

const atDock = (views, dock) => withSparql(views).select(`${PREFIX}SELECT ?name { ?b :at :${dock} ; :name ?name }`);

test.each(['post', 'pre'])(
  'under %s-reformulation, a log gives templates, aliases, and views for values it never showed',
  async (reasoning) => {
    const { report, views } = await recommend('--reasoning', reasoning, '--json', '--explain', '--publish', reasoning);
    const [paged, single] = JSON.parse(report).recommendation.rewritings;
    expect(views.queries).toEqual([paged.query.name, single.query.name]);
    expect(single).toMatchObject({ query: { parameters: [] }, openTerms: ['<http://example.org/d1>'], fixedTerms: [] });
    expect(
      [views.select(single.query.name), atDock(views, 'd1'), atDock(views, 'd7')].map(({ length }) => length),
    ).toEqual([2, 2, 2]);

    expect(paged.query.samples).toMatchObject([
      { parameter: 'n', values: [1, 2, 3].map((n) => expect.stringContaining(`"${n}"`)) },
    ]);
    const second = views.select(paged.query.aliases[1].name);
    expect(second).toEqual(['b107', 'b108'].map((name) => ({ b: iri(`http://example.org/${name}`) })));
    expect(views.select(paged.query.name, { n: [2, 3] }, { offset: 2, limit: 2 })).toEqual(second);

    const fields = `queries { lists } answer(query: "${paged.query.name}", parameters: [{ name: "n", values: [] }]) { rowCount }`;
    const { viewSet } = await api.query(`{ viewSet(name: "${reasoning}") { ${fields} } }`);
    expect(viewSet).toEqual({ queries: [{ lists: ['n'] }, { lists: [] }], answer: { rowCount: 0 } });
  },
);

test('where views for all values would break the budget, the report says which value alone is answered', async () => {
  const { report, views } = await recommend('--budget', '25kB', '--no-aliases');
  expect(report).toContain('No other value in the place of <http://example.org/d1>.');
  expect(report).toMatch(/shows query "at-name-\w+" only with <http:\/\/example.org\/d1>/);
  expect(report).not.toContain('can also be called');
  expect(atDock(views, 'd1')).toHaveLength(2);
  expect(() => atDock(views, 'd7')).toThrow('No view covers');
});
