import fc from 'fast-check';
import { Store } from 'oxigraph';
import { graphs } from './arbitraries.js';
import { saturate, sortRows, toNTriples } from './oracle.js';

// A dataset is a list of triples, of which those in named graphs have a fourth term.

const ex = (name) => `<http://example.org/${name}>`;
export const distinctTriples = (triples) => [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()];

/** `:a` and `:A` are also a node and a class of the random data, so a graph's variable can join with others. */
export const GRAPH_NAMES = ['g', 'a', 'A'].map(ex);

/** Some triples are in several graphs. */
export const datasets = graphs
  .chain((triples) =>
    fc.tuple(
      ...triples.map((triple) =>
        fc
          .subarray([null, ...GRAPH_NAMES], { minLength: 1 })
          .map((names) => names.map((name) => (name ? [...triple, name] : triple))),
      ),
    ),
  )
  .map((copies) => copies.flat());

/** What queries see of stated triples: under UNION, the default graph has those of every graph. */
export function asSeen(stated, defaultGraph = 'UNION') {
  return distinctTriples(
    defaultGraph === 'STRICT' ? stated : [...stated.map((triple) => triple.slice(0, 3)), ...stated],
  );
}

/** Each graph by itself. */
export function saturateGraphs(triples, schema, rules = saturate) {
  return [...new Set(triples.map((triple) => triple[3]))].flatMap((name) =>
    rules(
      triples.flatMap((triple) => (triple[3] === name ? [triple.slice(0, 3)] : [])),
      schema,
    ).map((triple) => (name ? [...triple, name] : triple)),
  );
}

/** The dataset that FROM and FROM NAMED choose. Oxigraph would match a triple once for each graph of a merge. */
export function chosen(triples, { from = [], named = [] }) {
  if (from.length + named.length === 0) return triples;
  return distinctTriples([
    ...triples.flatMap((triple) => (from.includes(triple[3]) ? [triple.slice(0, 3)] : [])),
    ...triples.filter((triple) => named.includes(triple[3])),
  ]);
}

/** Oxigraph over the dataset as given. Its `select` and `table` are those of `oracle`. */
export function datasetOracle(triples) {
  const store = new Store();
  const loadable = triples.map((triple) => triple.map((t) => (t.startsWith('_:') ? `<urn:blank:${t.slice(2)}>` : t)));
  store.load(toNTriples(loadable), { format: 'application/n-quads', lenient: true });
  const show = (term) => (term ? term.toString().replace(/^<urn:blank:(.*)>$/, '_:$1') : null);
  const select = (sparql, variables) =>
    store.query(sparql).map((row) => variables.map((name) => show(row.get(name.replace('?', '')))));
  const table = ({ head, atoms }) => {
    const body = atoms.map(([s, p, o, graph]) => (graph ? `GRAPH ${graph} { ${s} ${p} ${o} }` : `${s} ${p} ${o} .`));
    const counts = new Map();
    for (const row of sortRows(select(`SELECT * { ${body.join(' ')} }`, head)))
      counts.set(row, (counts.get(row) ?? 0) + 1);
    return { rows: [...counts.keys()].map((row) => JSON.parse(row)), counts: [...counts.values()] };
  };
  return { select, table };
}

export const toTriG = (triples) =>
  triples.map(([s, p, o, graph]) => (graph ? `${graph} { ${s} ${p} ${o} }\n` : `${s} ${p} ${o} .\n`)).join('');

/** The atoms of a conjunctive query, each in the default graph, a named one or that of a variable. */
export const inGraphs = (queries) =>
  queries.chain(({ head, atoms }) =>
    fc
      .tuple(
        fc.array(fc.constantFrom(null, '?g', '?g', '?g', '?x', ...GRAPH_NAMES.slice(0, 2)), {
          minLength: atoms.length,
          maxLength: atoms.length,
        }),
        fc.boolean(),
      )
      .map(([names, showsGraph]) => ({
        head: showsGraph && names.includes('?g') ? [...head, '?g'] : head,
        atoms: atoms.map((atom, at) => (names[at] ? [...atom, names[at]] : atom)),
        nonLiteral: [],
      })),
  );

/** A write of any kind. Its `picks` choose among the triples that are there, so that removals hit. */
export const writes = fc.record({
  how: fc.constantFrom('edit', 'edit', 'edit', 'add', 'replace'),
  /** The one graph that a load is for: null is the default graph, and undefined all. */
  graph: fc.constantFrom(undefined, null, ...GRAPH_NAMES),
  fresh: datasets.map((triples) => triples.slice(0, 8)),
  picks: fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 6 }),
});

/** What a write sends, and the triples that are stated after it. */
export function applyWrite(stated, { how, graph, fresh, picks }, defaultGraph) {
  const picked =
    stated.length > 0 ? picks.map(([at, isBare]) => stated[at % stated.length].slice(0, isBare ? 3 : 4)) : [];
  if (how === 'edit') {
    const removes = (triple) =>
      picked.some((gone) => String(gone) === String(defaultGraph === 'UNION' ? triple.slice(0, gone.length) : triple));
    // The first of the triples that go is written to another graph.
    const insert = [
      ...fresh,
      ...picked.slice(0, 1).map((triple) => [...triple.slice(0, 3), ...(graph ? [graph] : [])]),
    ];
    return {
      insert,
      remove: picked,
      stated: distinctTriples([...stated.filter((triple) => !removes(triple)), ...insert]),
    };
  }
  const placed = (triple) => (graph === undefined ? triple : [...triple.slice(0, 3), ...(graph ? [graph] : [])]);
  const insert = [...fresh, ...picked].map(placed);
  const kept = how === 'add' ? stated : stated.filter((triple) => graph !== undefined && (triple[3] ?? null) !== graph);
  return { insert, remove: [], stated: distinctTriples([...kept, ...insert]) };
}
