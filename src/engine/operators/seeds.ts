import type { Variable } from '../../query/conjunctive.js';
import { type Relation, UNBOUND } from '../rows/relation.js';

/** Rows that an operator's result is going to be joined with. */
export interface Seed {
  readonly variables: readonly Variable[];
  readonly rows: Relation;
}

/** The nearest first. */
export type Seeds = readonly Seed[];

/** The seed's columns for those of the variables that all its rows bind. */
function boundPart({ variables, rows }: Seed, wanted: readonly Variable[]): Seed {
  const bound = wanted.filter((name) => rows.columns[variables.indexOf(name)]?.includes(UNBOUND) === false);
  const columns = bound.map((name) => rows.columns[variables.indexOf(name)]);
  return { variables: bound, rows: { size: rows.size, columns, weights: null } };
}

/** What the seeds say about the given variables. Rows may repeat. */
export function seedsFor(seeds: Seeds | undefined, wanted: readonly Variable[]): Seeds {
  return seeds?.map((seed) => boundPart(seed, wanted)).filter(({ variables }) => variables.length > 0) ?? [];
}
