import { type AtomShape, shapeKey, shapeOf } from '../../cost/statistics.js';
import type { StatisticsAdapter } from '../../cost/statistics-adapter.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import { type Atom, conjunctiveQuery, nodeSlotsOf, variablesOf } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warning.js';
import { factorize } from '../../reformulation/factorize.js';
import { schemaOfViews } from '../source-queries.js';
import type { SearchRequest } from './problem.js';

/** Views over so many triples take some megabytes, which is little for an app server whatever the other views take. */
const TRIPLES_ALWAYS_ALLOWED = 100_000;

/** For `shapeOf`: each choice among the subject, the object and the graph. */
const CUTS = [0, 1, 4, 5, 8, 9, 12, 13];

export interface Opening {
  /** For each query, the constants in whose places the views are to hold every value. */
  readonly open: readonly (readonly Term[])[];
  /** About those that stay as they are. */
  readonly warnings: readonly Warning[];
}

export function withOpenValues(asked: WorkloadQuery, open: readonly Term[]): WorkloadQuery {
  if (open.length === 0) return asked;
  return {
    ...asked,
    query: { ...asked.query, patterns: asked.query.patterns.map((pattern) => ({ ...pattern, open })) },
  };
}

function closed(name: string, terms: readonly Term[], cause: string): Warning {
  const message =
    `The log shows query "${name}" only with ${terms.join(' and ')}, and the views are chosen for that alone: ${cause}. ` +
    'If the application sends others, save the query as a file with a parameter there.';
  return { code: 'ONE_VALUE_ONLY', message };
}

/** After a search for all values has failed on a limit. */
export function withdrawn({ open, warnings }: Opening, workload: readonly WorkloadQuery[]): Opening {
  const cause = 'no views for all values were found within the limits of the search';
  const more = open.flatMap((terms, at) => (terms.length > 0 ? [closed(workload[at].name, terms, cause)] : []));
  return { open: open.map(() => []), warnings: [...warnings, ...more] };
}

function atomsOf({ query }: WorkloadQuery): Atom[] {
  return query.patterns.flatMap(({ atoms }) => atoms);
}

function shapesOf(query: WorkloadQuery, open: readonly Term[]): AtomShape[] {
  const cutOf = (atom: Atom): number =>
    atom.reduce((cut, slot, place) => (place !== 1 && open.includes(slot) ? cut | (1 << place) : cut), 0);
  return atomsOf(query).map((atom) => shapeOf(atom, [], cutOf(atom)));
}

/**
 * Weighs, for each constant that a log has shown as the only value in its place, a view for all values there. Such views
 * may together draw on as many further triples as the other queries match, the heaviest queries first. A query that does
 * not fit keeps the constant whose opening would add the most, and tries again with the rest.
 */
export async function chooseOpenValues(
  { workload, schema, settings }: SearchRequest,
  soleValues: readonly (readonly Term[])[],
  adapter: StatisticsAdapter,
): Promise<Opening> {
  const open = workload.map((query, at) =>
    soleValues[at].filter((term) => atomsOf(query).some((atom) => nodeSlotsOf(atom).includes(term))),
  );
  if (open.flat().length === 0) return { open, warnings: [] };

  // The search counts these shapes too, so the source is asked nothing twice.
  const all = workload.flatMap((query, at) =>
    atomsOf(query).flatMap((atom) => (open[at].length > 0 ? CUTS : [0]).map((cut) => shapeOf(atom, [], cut))),
  );
  const shapes = [...new Map(all.map((shape) => [shapeKey(shape), shape]))];
  const applied = schemaOfViews(schema, settings.reasoning);
  const counts = await adapter.count(
    shapes.map(([, { atom }]) => factorize(conjunctiveQuery(variablesOf([atom]), [atom]), applied, false)),
  );
  const rows = new Map(shapes.map(([key], at) => [key, counts[at].rows]));

  const held = new Set<string>();
  const keysOf = (at: number, terms: readonly Term[]): string[] => [
    ...new Set(shapesOf(workload[at], terms).map(shapeKey)),
  ];
  const triplesOf = (keys: Iterable<string>): number => [...keys].reduce((sum, key) => sum + (rows.get(key) ?? 0), 0);
  const added = (at: number, terms: readonly Term[]): number =>
    triplesOf(keysOf(at, terms).filter((key) => !held.has(key)));
  for (const at of workload.keys()) if (open[at].length === 0) for (const key of keysOf(at, [])) held.add(key);
  let allowance = Math.max(TRIPLES_ALWAYS_ALLOWED, triplesOf(held));

  const warnings: Warning[] = [];
  for (const at of [...workload.keys()].sort((a, b) => workload[b].weight - workload[a].weight)) {
    const [wanted, triples] = [open[at], added(at, open[at])];
    while (open[at].length > 0 && added(at, open[at]) > allowance) {
      const fewer = open[at].map((_, left) => open[at].toSpliced(left, 1));
      open[at] = fewer.reduce((best, next) => (added(at, next) < added(at, best) ? next : best));
    }
    if (open[at].length > 0) {
      allowance -= added(at, open[at]);
      for (const key of keysOf(at, open[at])) held.add(key);
    }
    const kept = wanted.filter((term) => !open[at].includes(term));
    const cause = `views for all values would draw on ${triples.toLocaleString('en')} further triples`;
    if (kept.length > 0) warnings.push(closed(workload[at].name, kept, cause));
  }
  return { open, warnings };
}
