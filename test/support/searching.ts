import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { canonicalKey } from '../../src/query/canonical.js';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { poseProblem } from '../../src/search/problem/problem.js';
import { recommend } from '../../src/search/recommend.js';
import { describeState } from '../../src/search/report/describe-state.js';
import { searchAndCount } from '../../src/search/rounds/counted-search.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { StateSpace } from '../../src/search/space/state-space.js';
import { printView } from '../../src/sources/sparql/print.js';
import { oracle } from './oracle.js';

export const ex = (name) => `<http://example.org/${name}>`;

export const query = (sparql) => parseQuery(`PREFIX : <http://example.org/> ${sparql}`);

/** No fusion unasked, and no stop conditions: the whole space of Section 3. */
export const WHOLE_SPACE = { aggressiveViewFusion: false, stopConditions: [] };

export function requestFor(queries, settings = {}, schema = EMPTY_SCHEMA) {
  return {
    workload: queries.map((sparql, index) => ({ name: `q${index + 1}`, weight: 1, query: query(sparql) })),
    schema,
    settings: { ...DEFAULT_SETTINGS, strategy: 'DFS', costModel: 'PAPER', ...settings },
  };
}

/** Counts with Oxigraph, through the SPARQL that the product prints. */
export function oracleAdapter(triples, open = oracle) {
  const { select } = open(triples);
  const rowsOf = (factored) => select(printView(factored), factored.head);
  const measure = (rows) => ({
    rows: rows.length,
    exact: true,
    averageBytes: rows.reduce((sum, [term]) => sum + Buffer.byteLength(term), 0) / (rows.length || 1),
  });
  return {
    count: async (queries) => queries.map((factored) => ({ rows: rowsOf(factored).length, exact: true })),
    measureColumns: async (queries) => queries.map((factored) => measure(rowsOf(factored))),
    countMatches: async (queries) =>
      queries.map((factored) => {
        const every = factored.counted
          ? [...new Set(factored.unions.flatMap(({ variables }) => variables))]
          : factored.head;
        const [rows, matches] = [factored.head, every].map(
          (head) => rowsOf({ ...factored, head, counted: false }).length,
        );
        return { rows, matches, exact: true };
      }),
    measureTerms: async (queries) => measure([...new Set(queries.flatMap(rowsOf).flat())].map((term) => [term])),
  };
}

/** For tests that need no data: each constant divides the number of triples by ten. */
export const madeUpAdapter = (triples = 1_000_000, distinctTerms = 100) => ({
  count: async (queries) =>
    queries.map(({ unions }) => {
      const constants = unions[0].branches[0].atoms[0].filter((slot) => !slot.startsWith('?'));
      return { rows: triples / 10 ** constants.length, exact: true };
    }),
  measureColumns: async (queries) => queries.map(() => ({ rows: distinctTerms, exact: true, averageBytes: 10 })),
  countMatches: async (queries) => queries.map(() => null),
  measureTerms: async () => null,
});

/** A clock that gains a millisecond whenever it is read, so that a time limit is a fixed amount of work. */
export function steppedClock(overrides = {}) {
  let time = 0;
  return { now: () => time++, signal: { aborted: false }, onProgress: () => {}, ...overrides };
}

export async function search(request, adapter = madeUpAdapter(), environment = steppedClock()) {
  return recommend(request, await collectStatistics(request, adapter), environment);
}

/** A whole search, with the counts of its views. `overrides` replace parts of what it is given. */
export async function searchWithCounts(request, adapter, overrides = {}) {
  const { signal = { aborted: false }, now = steppedClock().now, statistics: given } = overrides;
  return searchAndCount(request, given ?? (await collectStatistics(request, adapter)), {
    runSearch: async (round, statistics, onProgress) => recommend(round, statistics, { now, signal, onProgress }),
    withSource: (work) => work(adapter, request.schema),
    onProgress: () => {},
    signal,
    ...overrides,
  });
}

export async function spaceFor(request, adapter = madeUpAdapter()) {
  const problem = poseProblem(request, await collectStatistics(request, adapter));
  const space = new StateSpace(problem.goals, problem.model, request.settings, () => {});
  return { space, problem, describe: (state) => describeState(state, problem) };
}

/** A view as in the paper, such as `(?x) ?x :p :c`. */
export const viewText = ({ head, atoms }) =>
  `(${head.toSorted().join(' ')}) ${atoms.map((atom) => atom.join(' ')).join(' . ')}`.replace(
    /<http:\/\/example.org\/(\w+)>/g,
    ':$1',
  );

/** Equal for views that differ only in variable names and in the order of atoms and columns. */
export const viewKey = ({ head, atoms, nonLiteral = [] }) =>
  canonicalKey({ head: [], atoms: [...atoms, ...head.map((column) => [column, '<head>', '<head>'])], nonLiteral });

/** A view set whose rows come from `tableOf(view)`. */
export function loadViews({ views, rewritings }, tableOf, workload?) {
  const builder = new SnapshotBuilder({ name: 'test', version: '1', views, queries: rewritings, workload });
  for (const [index, view] of views.entries()) {
    const { rows, counts } = tableOf(view);
    builder.add(index, rows, view.counted ? counts : undefined);
  }
  return LoadedViewSet.open(builder.finish());
}
