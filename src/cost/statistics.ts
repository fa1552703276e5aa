import { GRAPH } from '../query/coded/coded.js';
import {
  type Atom,
  type ConjunctiveQuery,
  conjunctiveQuery,
  graphOf,
  inGraph,
  isVariable,
  type Slot,
  variablesOf,
} from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { factorize } from '../reformulation/factorize.js';
import type { Calibration } from './calibrated/calibration.js';
import type { ColumnCount, Count, StatisticsAdapter } from './statistics-adapter.js';

/** An atom whose variables are named after the place where they first stand: `?s`, `?p`, `?o`, `?g`. */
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
  /** The three of the default graph and then, if the workload asks for any named graph, the four of those. */
  readonly columns: readonly ColumnCount[];
  /** Only for the CALIBRATED model. */
  readonly calibration?: Calibration;
}

export const ANY_TRIPLE: Atom = ['?s', '?p', '?o'];
export const ANY_QUAD: Atom = [...ANY_TRIPLE, '?g'];

/** The index in `Statistics.columns` of an atom's subject. Those of its other places follow. */
export function firstColumnOf(atom: Atom): number {
  return graphOf(atom) === undefined ? 0 : ANY_TRIPLE.length;
}

export function shapeKey({ atom, nonLiteral }: AtomShape): string {
  return `${atom.join(' ')}${nonLiteral ? ' !' : ''}`;
}

/** The atom with the places in `cut`, one bit each, turned into variables of their own. */
export function shapeOf(atom: Atom, marked: readonly Slot[], cut = 0): AtomShape {
  const isCut = (place: number): boolean => (cut & (1 << place)) !== 0;
  const slot = (place: number): Slot => {
    if (isCut(place)) return ANY_QUAD[place];
    if (!isVariable(atom[place])) return atom[place];
    return ANY_QUAD[atom.findIndex((other, first) => other === atom[place] && !isCut(first))];
  };
  return {
    atom: inGraph([slot(0), slot(1), slot(2)], graphOf(atom) && slot(GRAPH)),
    nonLiteral: marked.includes(atom[2]),
  };
}

/** Every atom that selection cuts and join cuts can make of the queries' atoms. */
function relaxations(queries: readonly ConjunctiveQuery[], wholes: readonly Atom[]): AtomShape[] {
  const shapes = wholes.map((atom) => shapeOf(atom, []));
  for (const { atoms, nonLiteral } of queries) {
    for (const atom of atoms)
      for (let cut = 0; cut < 1 << atom.length; cut++) shapes.push(shapeOf(atom, nonLiteral, cut));
  }
  return [...new Map(shapes.map((shape) => [shapeKey(shape), shape])).values()];
}

/** Counts as if the data were saturated under `schema` (Section 4.3). */
export async function gatherStatistics(
  queries: readonly ConjunctiveQuery[],
  schema: RdfsSchema,
  adapter: StatisticsAdapter,
): Promise<Statistics> {
  const asksNamedGraphs = queries.some(({ atoms }) => atoms.some(graphOf));
  const wholes = asksNamedGraphs ? [ANY_TRIPLE, ANY_QUAD] : [ANY_TRIPLE];
  const shapes = relaxations(queries, wholes);
  const counts = await adapter.count(
    shapes.map(({ atom, nonLiteral }) =>
      factorize(conjunctiveQuery(variablesOf([atom]), [atom], nonLiteral ? [atom[2]] : []), schema, false),
    ),
  );
  const columns = await adapter.measureColumns(
    wholes.flatMap((atom) => atom.map((column) => factorize(conjunctiveQuery([column], [atom]), schema, false))),
  );
  return { atoms: shapes.map((shape, index) => ({ ...shape, ...counts[index] })), columns };
}
