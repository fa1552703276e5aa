import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { saturateGraphs } from './datasets.js';
import { loadViews, madeUpAdapter, search } from './searching.js';

/** A view's rows by nested look-ups. Unlike Oxigraph, it leaves every term as it is spelled. */
export function naiveTables(triples) {
  const index = new Map();
  for (const triple of triples) {
    for (const [place, term] of triple.entries()) {
      const key = place + term;
      if (!index.has(key)) index.set(key, []);
      index.get(key).push(triple);
    }
  }
  const candidates = (atom, values) =>
    atom
      .map((slot, place) => [place, slot.startsWith('?') ? values[slot] : slot])
      .map(([place, term]) => (term === undefined ? triples : (index.get(place + term) ?? [])))
      .reduce((fewest, next) => (next.length < fewest.length ? next : fewest));

  return ({ head, atoms, nonLiteral }) => {
    const counts = new Map();
    const match = (remaining, values) => {
      if (remaining.length === 0) {
        if (nonLiteral.some((name) => values[name].startsWith('"'))) return;
        const row = JSON.stringify(head.map((name) => values[name]));
        counts.set(row, (counts.get(row) ?? 0) + 1);
        return;
      }
      const [atom, ...rest] = remaining.toSorted((a, b) => candidates(a, values).length - candidates(b, values).length);
      for (const triple of candidates(atom, values)) {
        if (triple.length !== atom.length) continue;
        const more = { ...values };
        for (const [place, slot] of atom.entries()) if (slot.startsWith('?')) more[slot] ??= triple[place];
        if (atom.every((slot, place) => (more[slot] ?? slot) === triple[place])) match(rest, more);
      }
    };
    match(atoms, {});
    return { rows: [...counts.keys()].map((row) => JSON.parse(row)), counts: [...counts.values()] };
  };
}

/**
 * Searches briefly for views for the one query, which is named `q`, and fills them from the triples.
 * `parameters` is an object of N-Triples terms, of which only the names count here. Other options are search settings.
 */
export async function viewsFor(sparql, triples, schema = EMPTY_SCHEMA, { baseIri, parameters = {}, ...settings } = {}) {
  const workload = [{ name: 'q', weight: 1, query: parseQuery(sparql, baseIri, Object.keys(parameters)) }];
  const chosen = { ...DEFAULT_SETTINGS, strategy: 'DFS', costModel: 'PAPER', timeLimitSeconds: 0.05, ...settings };
  const { recommendation } = await search({ workload, schema, settings: chosen }, madeUpAdapter());
  const data = saturateGraphs(triples, chosen.reasoning === 'PRE_REFORMULATION' ? EMPTY_SCHEMA : schema);
  return { recommendation, tableOf: naiveTables(data) };
}

/** `{ form, variables, rows }`, from views alone. The options are `maxRows` and those of `viewsFor`. */
export async function answerFromViews(sparql, triples, schema = EMPTY_SCHEMA, { maxRows, ...options } = {}) {
  const { recommendation, tableOf } = await viewsFor(sparql, triples, schema, options);
  return loadViews(recommendation, tableOf).answer('q', { parameters: options.parameters, maxRows });
}
