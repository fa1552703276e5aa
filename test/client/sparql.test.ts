import { expect, test } from 'vitest';
import { iri, literal, openViewSet } from '../../src/client/index.js';
import { withSparql } from '../../src/client/sparql.js';
import { PREFIX, snapshotOf } from '../edge/gallery.js';
import { workspace } from '../support/command.js';

const { run, write } = workspace();
const ex = (name) => iri(`http://example.org/${name}`);
const names = (rows, column) => rows.map((row) => row[column].value.replace('http://example.org/', ''));

const bytes = await snapshotOf({
  queries: [
    ['cards', 'SELECT ?id ?w { VALUES ?id { :nobody } ?id :made ?w } ORDER BY ?w', 'id'],
    ['among', 'SELECT ?w { ?a :made ?w FILTER (?a IN (?ids)) } ORDER BY ?w LIMIT 2', 'ids'],
    ['titled', 'ASK { ?w :title ?title }', 'title'],
    ['of-year', 'SELECT ?w { ?w :year ?year }', 'year'],
    ['echo', 'SELECT ?value {}', 'value'],
    ['makers', 'SELECT ?a { ?a :made ?w } ORDER BY ?a'],
  ].map(([name, sparql, ...parameters]) => ({ name, sparql: PREFIX + sparql, parameters })),
});
const views = await openViewSet(bytes);

test("a list takes the place of VALUES' rows, or of IN's members", () => {
  const works = (id) => names(views.select('cards', { id }), 'w');
  expect(works([ex('bo'), ex('ada'), ex('bo'), ex('nobody')])).toEqual(['dawn', 'dusk', 'vase', 'vase']);
  expect([works([]), works(ex('bo'))]).toEqual([[], ['vase']]);
  const among = (ids) => names(views.select('among', { ids }), 'w');
  expect([[ex('bo'), ex('bo')], [], ex('ada')].map(among)).toEqual([['vase'], [], ['dawn', 'dusk']]);
  expect(() => views.select('cards')).toThrow('needs a value for the parameter "id"');
  expect(() => views.select('cards', { id: [ex('bo'), null] })).toThrow('"id" has no valid value');
  expect(() => views.select('of-year', { year: [1901] })).toThrow('It takes one term');
});

test("a page is cut from the query's own answer, duplicates included", () => {
  const page = (range) => names(views.select('makers', undefined, range), 'a');
  expect([{ limit: 1 }, { offset: 1, limit: 5 }, { offset: 3 }, { limit: 0 }, {}].map(page)).toEqual([
    ['ada'],
    ['ada', 'bo'],
    [],
    [],
    ['ada', 'ada', 'bo'],
  ]);
  expect(names(views.select('among', { ids: [ex('ada'), ex('bo')] }, { offset: 1, limit: 2 }), 'w')).toEqual(['dusk']);
  expect(views.answer('makers', { offset: 2, maxRows: 1 }).rows).toEqual([['<http://example.org/bo>']]);
  for (const range of [{ limit: -1 }, { offset: 0.5 }, { limit: '2' }])
    expect(() => page(range)).toThrow('whole number');
});

test('everyday values are literals, and a bare string stays N-Triples', () => {
  const termOf = (value) => views.answer('echo', { parameters: { value } }).rows[0][0].replace(/\^\^<.*#(\w+)>/, ' $1');
  const values = [
    7,
    -1.5,
    1e21,
    Number.NEGATIVE_INFINITY,
    2n ** 64n,
    true,
    new Date(0),
    literal('<a>'),
    literal('a', 'EN'),
    '<urn:a>',
  ];
  expect(values.map(termOf)).toEqual([
    ...['"7" integer', '"-1.5" decimal', '"1e+21" double', '"-INF" double', '"18446744073709551616" integer'],
    ...['"true" boolean', '"1970-01-01T00:00:00Z" dateTime', '"<a>"', '"a"@en', '<urn:a>'],
  ]);
  expect([
    names(views.select('of-year', { year: 1901 }), 'w'),
    views.ask('titled', { title: literal('=1+1') }),
  ]).toEqual([['dusk'], true]);
  for (const make of [
    () => termOf('Dawn'),
    () => termOf(new Date(Number.NaN)),
    () => iri('relative'),
    () => literal('a', 'e n'),
  ]) {
    expect(make).toThrow(expect.objectContaining({ name: 'InputError' }));
  }
});

test('a text is answered if the views cover its patterns, and otherwise names the one that they lack', async () => {
  const sparql = withSparql(views);
  expect(names(sparql.select(`${PREFIX}SELECT ?a { ?a :made [ :year 1901 ] }`), 'a')).toEqual(['ada']);
  expect(sparql.ask(`${PREFIX}ASK { :bo :made :dawn }`)).toBe(false);
  expect(sparql.construct(`${PREFIX}CONSTRUCT WHERE { :ada :made ?w }`)).toHaveLength(2);
  expect(() => sparql.select(`${PREFIX}ASK {}`)).toThrow('The query has the form ASK. Call ask, not select.');
  expect(() => sparql.answer(`${PREFIX}ASK { ?a :made ?w ; a :Artist }`)).toThrow(
    expect.objectContaining({ code: 'NOT_FOUND', message: expect.stringMatching(/\{ \?a \S+#type> \S+Artist> \}/) }),
  );
  const old = withSparql(await openViewSet(await snapshotOf({ carriesWorkload: false })));
  expect(() => old.ask('ASK {}')).toThrow('Build the views again');
});

test('the command answers a file, a list and a page', async () => {
  const query = (...args) => run('query', write('gallery.views', bytes), ...args, '--format', 'csv');
  const file = (text) => write('asked.rq', `\uFEFF${PREFIX}\r\n${text}`);
  expect((await query('--sparql', file('SELECT (COUNT(*) AS ?n) { ?a :made ?w }'))).stdout).toBe('n\r\n3\r\n');
  expect(await query('--sparql', file('ASK { ?a :sold ?w }'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/asked.rq: No view covers.*sold/),
  });
  expect((await query('--sparql', file('ASK { ?a }'))).stderr).toContain('asked.rq:2:10: Unexpected');
  const list = ['ada', 'bo'].flatMap((name) => ['--param', `id=<http://example.org/${name}>`]);
  expect((await query('cards', ...list, '--offset', '2', '--limit', '1')).stdout).toMatch(
    /^id,w\r\n\S+bo,\S+vase\r\n$/,
  );
  expect((await query()).stderr).toContain("either a query's name, or --sparql");
});
