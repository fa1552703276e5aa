import {
  type Atom,
  type ConjunctiveQuery,
  conjunctiveQuery,
  isVariable,
  type Slot,
  variablesOf,
} from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { factorize } from '../reformulation/factorize.js';
import type { Calibration } from './calibrated/calibration.js';
import type { ColumnCount, Count, StatisticsAdapter } from './statistics-adapter.js';

/** An atom whose variables are named after the place where they first stand: `?s`, `?p`, `?o`. */
export interface AtomShape {
  readonly atom: Atom;
  /** Whether the object is a variable that matches no literal. */
  readonly nonLiteral: boolean;
}

export interface AtomStatistics extends AtomShape, Count {}

/** What Section 3.3 gathers, as plain JSON data. */
export interface Statistics {
  /** Each atom of the workload, and each of its relaxations. */
  readonly atoms: readonly AtomStatistics[];
  /** Subjects, predicates and objects of the whole graph. */
  readonly columns: readonly ColumnCount[];
  /** Only for the CALIBRATED model. */
  readonly calibration?: Calibration;
}

export const ANY_TRIPLE: Atom = ['?s', '?p', '?o'];

export function shapeKey({ atom, nonLiteral }: AtomShape): string {
  return `${atom.join(' ')}${nonLiteral ? ' !' : ''}`;
}

/** The atom with the places in `cut`, one bit each, turned into variables of their own. */
export function shapeOf(atom: Atom, marked: readonly Slot[], cut = 0): AtomShape {
  const isCut = (place: number): boolean => (cut & (1 << place)) !== 0;
  const slot = (place: number): Slot => {
    if (isCut(place)) return ANY_TRIPLE[place];
    if (!isVariable(atom[place])) return atom[place];
    return ANY_TRIPLE[atom.findIndex((other, first) => other === atom[place] && !isCut(first))];
  };
  return { atom: [slot(0), slot(1), slot(2)], nonLiteral: marked.includes(atom[2]) };
}

/** Every atom that selection cuts and join cuts can make of the queries' atoms. */
function relaxations(queries: readonly ConjunctiveQuery[]): AtomShape[] {
  const shapes = [shapeOf(ANY_TRIPLE, [])];
  for (const { atoms, nonLiteral } of queries) {
    for (const atom of atoms) for (let cut = 0; cut < 8; cut++) shapes.push(shapeOf(atom, nonLiteral, cut));
  }
  return [...new Map(shapes.map((shape) => [shapeKey(shape), shape])).values()];
}

/** Counts as if the data were saturated under `schema` (Section 4.3). */
export async function gatherStatistics(
  queries: readonly ConjunctiveQuery[],
  schema: RdfsSchema,
  adapter: StatisticsAdapter,
): Promise<Statistics> {
  const shapes = relaxations(queries);
  const counts = await adapter.count(
    shapes.map(({ atom, nonLiteral }) =>
      factorize(conjunctiveQuery(variablesOf([atom]), [atom], nonLiteral ? [atom[2]] : []), schema, false),
    ),
  );
  const columns = await adapter.measureColumns(
    ANY_TRIPLE.map((column) => factorize(conjunctiveQuery([column], [ANY_TRIPLE]), schema, false)),
  );
  return { atoms: shapes.map((shape, index) => ({ ...shape, ...counts[index] })), columns };
}
