import { manifestWorkload } from '../../src/engine/format/manifest-workload.js';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { parseQuery } from '../../src/query/parse.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { naiveTables } from '../support/answering.js';
import { oracle, saturate } from '../support/oracle.js';
import { ex, madeUpAdapter, search } from '../support/searching.js';

export const PREFIX = 'PREFIX : <http://example.org/> ';
export const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

export const SCHEMA = {
  subClassOf: [[ex('Painter'), ex('Artist')]],
  subPropertyOf: [[ex('painted'), ex('made')]],
  domain: [[ex('painted'), ex('Painter')]],
  range: [],
};

export const TRIPLES = [
  [ex('ada'), ex('painted'), ex('dawn')],
  [ex('ada'), ex('painted'), ex('dusk')],
  [ex('bo'), ex('made'), ex('vase')],
  [ex('bo'), TYPE, ex('Artist')],
  [ex('dawn'), ex('title'), '"Aube, \\"été\\" <&>\\r\\n"@fr'],
  [ex('dusk'), ex('title'), '"=1+1"'],
  [ex('dusk'), ex('year'), '"1901"^^<http://www.w3.org/2001/XMLSchema#integer>'],
  [ex('vase'), ex('title'), '"bell\\u0007"'],
];

export const WORKS = 'SELECT ?title ?year { ?who :made ?w . ?w :title ?title OPTIONAL { ?w :year ?year } } ORDER BY ?w';

const QUERIES = [
  { name: 'works', sparql: PREFIX + WORKS, parameters: ['who'] },
  { name: 'artistes é', sparql: `${PREFIX}SELECT ?a { ?a a :Artist }` },
  { name: 'is-artist', sparql: `${PREFIX}ASK { ?who a :Artist }`, parameters: ['who'] },
  { name: 'makers', sparql: `${PREFIX}CONSTRUCT { ?w :by ?a } { ?a :made ?w }` },
];

/** `carriesWorkload: false` gives a snapshot as earlier releases wrote them. */
export async function snapshotOf({ queries = QUERIES, version = '1', carriesWorkload = true, schema = SCHEMA } = {}) {
  const workload = queries.map(({ name, sparql, parameters }) => ({
    name,
    weight: 1,
    query: parseQuery(sparql, undefined, parameters),
  }));
  const settings = { ...DEFAULT_SETTINGS, strategy: 'DFS', costModel: 'PAPER', timeLimitSeconds: 0.05 };
  const { views, rewritings } = (await search({ workload, schema: SCHEMA, settings }, madeUpAdapter())).recommendation;
  const builder = new SnapshotBuilder({
    ...{ name: 'gallery', version, builtAt: '2020-01-01T00:00:00.000Z', views, queries: rewritings },
    workload: carriesWorkload ? manifestWorkload(queries, schema, true) : undefined,
  });
  const tableOf = naiveTables(saturate(TRIPLES, SCHEMA));
  for (const [index, { rows, counts }] of views.map(tableOf).entries()) builder.add(index, rows, counts);
  return builder.finish();
}

export const viewsOf = async (options) => LoadedViewSet.open(await snapshotOf(options));

/** Its view covers none of `OTHER_QUERIES`. */
export const UNRELATED = { name: 'dated', sparql: `${PREFIX}ASK { ?w :year [] }`, parameters: ['w'] };

/** Queries for the fallback, most of which need inferences. */
export const OTHER_QUERIES = [
  'SELECT ?who { ?who :made ?w }',
  'SELECT ?who (COUNT(*) AS ?n) ?unbound { ?who a :Artist ; :made ?w } GROUP BY ?who ?unbound',
  'SELECT ?c ?never { :ada a ?c }',
  'ASK { :ada a :Painter }',
  'ASK { :bo a :Painter }',
  'ASK { :ada :painted :dawn }',
  'ASK { ?who a :Painter ; :made ?w }',
  'CONSTRUCT { ?w :by ?who . ?who a :Maker . ?y :of ?w } { ?who :made ?w OPTIONAL { ?w :year ?y } }',
  'CONSTRUCT { :ada a :Busy } { :ada :made :dusk }',
  'DESCRIBE :ada',
];

/** What `runningEdge().ask` owes, as sorted lines without a header. */
export function expectedLines(query) {
  const { form, variables } = parseQuery(PREFIX + query);
  const rows = oracle(saturate(TRIPLES, SCHEMA)).answer(PREFIX + query, { form, variables });
  if (form === 'ASK') return [String(rows.length > 0)];
  return rows.map((row) => (form === 'SELECT' ? row.join('\t') : `${row.join(' ')} .`)).sort();
}

export const linesOf = (text) =>
  text
    .split('\n')
    .filter((line) => line && line[0] !== '?')
    .sort();
