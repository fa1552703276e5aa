import { isVariable } from '../../query/conjunctive.js';
import type { QueryRewriting, ViewRead } from '../../query/rewriting.js';
import type { Warning } from '../../rdf/warning.js';
import { estimatedBytesOf, type Recommendation } from '../outcome.js';

type Chosen = Pick<Recommendation, 'views' | 'rewritings'>;

/** A smaller copy costs too little to be worth a warning. */
const MIN_ROWS_OF_COPY = 10_000;
const MAX_NAMES = 3;

function readsOf({ patterns }: QueryRewriting): ViewRead[] {
  return patterns.flatMap(({ terms }) => terms.flatMap(({ reads }) => reads));
}

function listed(queries: readonly QueryRewriting[]): string {
  const names = queries.slice(0, MAX_NAMES).map(({ name }) => JSON.stringify(name));
  return [...names, ...(queries.length > MAX_NAMES ? [`${queries.length - MAX_NAMES} more`] : [])].join(' and ');
}

function figure(number: number): string {
  return Math.ceil(number).toLocaleString('en');
}

/** Names the queries that need a view of every triple, and its price. Other queries may read it because it is there. */
export function copyWarnings({ views, rewritings }: Chosen): Warning[] {
  return views.flatMap(({ head, atoms, estimatedRows, estimatedBytes }, view): Warning[] => {
    const triple = atoms[0].slice(0, 3);
    const isCopy = atoms.length === 1 && new Set(triple).size === 3 && triple.every((slot) => head.includes(slot));
    if (!isCopy || estimatedRows < MIN_ROWS_OF_COPY) return [];
    const takesAnyProperty = (read: ViewRead): boolean =>
      read.view === view && isVariable(read.arguments[head.indexOf(triple[1])]);
    const needing = rewritings.filter((query) => readsOf(query).some(takesAnyProperty));
    if (needing.length === 0) return [];
    const message =
      `For ${listed(needing)}, a view holds a copy of every triple: ${figure(estimatedRows)} rows, and an estimated ` +
      `${figure(estimatedBytes)} bytes. To do without it, name the properties that are read, or leave that to the edge's fallback.`;
    return [{ code: 'COPY_OF_TRIPLES', message }];
  });
}

/** A sentence on the queries whose omission frees the most bytes, by the views that no other query reads. Empty for one query. */
export function omissionAdvice({ views, rewritings }: Chosen): string {
  const readers = views.map((): QueryRewriting[] => []);
  for (const query of rewritings)
    for (const view of new Set(readsOf(query).map((read) => read.view))) readers[view].push(query);
  const groups = new Map<string, { queries: QueryRewriting[]; own: Recommendation['views'][number][] }>();
  for (const [view, queries] of readers.entries()) {
    if (queries.length > MAX_NAMES || queries.length === rewritings.length) continue;
    const group = groups.get(listed(queries)) ?? { queries, own: [] };
    groups.set(listed(queries), group);
    group.own.push(views[view]);
  }
  const savings = [...groups.values()].map(({ queries, own }) => ({ queries, bytes: estimatedBytesOf(own) }));
  const parts = savings
    .sort((left, right) => right.bytes / right.queries.length - left.bytes / left.queries.length)
    .slice(0, MAX_NAMES)
    .map(({ queries, bytes }) => `${listed(queries)} (${figure(bytes)} bytes)`);
  return parts.length > 0 ? `It would help most to leave out ${parts.join(', or ')}.` : '';
}
