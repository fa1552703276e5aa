import { rowKeys } from '../../engine/rows/row-keys.js';
import { type ConjunctiveQuery, isVariable, type Variable } from '../../query/conjunctive.js';
import { isLiteral, type Term, type Triple } from '../../rdf/term.js';
import type { AtomUnion } from '../../reformulation/factored.js';
import { type BranchIndex, branchesByPlace } from './branch-index.js';
import type { ChangedGraph, Moment } from './changed-graph.js';
import { inSlices } from './in-slices.js';
import type { Pattern, TripleIndex } from './triple-index.js';
import { WeightedRows } from './weighted-rows.js';

/** For each variable of a union, its value, or null if it is free. */
type Known = readonly (Term | null)[];

/** Reading so many triples of a node costs less than a look-up for each branch of a large union. */
const FEW_TRIPLES = 32;

/** What a triple must look like to give the branch a row with the known values. Null if none can. */
function patternOf({ head, atoms: [atom], nonLiteral }: ConjunctiveQuery, known: Known): Pattern | null {
  const knownValue = (variable: Variable): Term | null => known[head.indexOf(variable)] ?? null;
  if (head.some((slot, at) => known[at] !== null && !isVariable(slot) && slot !== known[at])) return null;
  if (nonLiteral.some((variable) => isLiteral(knownValue(variable) ?? ''))) return null;
  return atom.map((slot) => (isVariable(slot) ? knownValue(slot) : slot));
}

/** The branch's rows from triples that have its constants. */
function rowsFrom({ head, atoms: [atom], nonLiteral }: ConjunctiveQuery, triples: readonly Triple[]): Term[][] {
  return triples
    .filter((triple) => atom.every((slot, place) => triple[place] === triple[atom.indexOf(slot)]))
    .filter((triple) => !nonLiteral.some((variable) => isLiteral(triple[atom.indexOf(variable)])))
    .map((triple) => head.map((slot) => (isVariable(slot) ? triple[atom.indexOf(slot)] : slot)));
}

function distinct(rows: readonly Term[][]): Map<string, Term[]> {
  const keyOf = rowKeys();
  return new Map(rows.map((row) => [keyOf(row), row]));
}

/** With a look-up for each branch. */
async function branchRows(
  graph: ChangedGraph,
  moment: Moment,
  branches: readonly ConjunctiveQuery[],
  known: Known,
): Promise<Term[][]> {
  graph.spend(branches.length);
  const rowsOf = async (branch: ConjunctiveQuery, pattern: Pattern): Promise<Term[][]> => {
    // One triple shows that a row exists, however many others derive it too.
    if (branch.head.every((slot, at) => known[at] !== null || !isVariable(slot))) {
      const sample = await graph.matching(pattern, moment, 1);
      const rows = rowsFrom(branch, sample);
      if (rows.length > 0 || sample.length === 0) return rows;
    }
    return rowsFrom(branch, await graph.matching(pattern, moment));
  };
  const found = branches.flatMap((branch) => {
    const pattern = patternOf(branch, known);
    return pattern ? [rowsOf(branch, pattern)] : [];
  });
  return (await Promise.all(found)).flat();
}

/** With one look-up for all branches, if few triples have the node in that place. */
async function rowsAround(
  graph: ChangedGraph,
  moment: Moment,
  index: BranchIndex,
  node: Term | null,
  known: Known,
): Promise<Term[][]> {
  if (index.place < 0 || index.branches.length === 1) return branchRows(graph, moment, index.branches, known);
  const pattern = index.branches[0].atoms[0].map((_, place) => (place === index.place ? node : null));
  const triples = await graph.matching(pattern, moment, FEW_TRIPLES + 1);
  if (triples.length > FEW_TRIPLES) return branchRows(graph, moment, index.branches, known);
  const rows = triples.flatMap((triple) =>
    index
      .candidatesFor(triple)
      .filter((branch) => patternOf(branch, known)?.every((term, place) => term === null || term === triple[place]))
      .flatMap((branch) => rowsFrom(branch, [triple])),
  );
  // Under a deep hierarchy, one triple gives many.
  graph.spend(Math.max(0, rows.length - triples.length));
  return rows;
}

/** The union's distinct rows that have the known values. */
export async function unionRows(
  graph: ChangedGraph,
  moment: Moment,
  union: AtomUnion,
  known: Known,
): Promise<Term[][]> {
  graph.spend(1);
  const column = known.findIndex((term) => term !== null);
  const found =
    column < 0
      ? [branchRows(graph, moment, union.branches, known)]
      : branchesByPlace(union, column).map((index) => rowsAround(graph, moment, index, known[column], known));
  return [...distinct((await Promise.all(found)).flat()).values()];
}

/** The rows that the union gains, with weight 1, and those that it loses, with -1. */
export async function unionDelta(graph: ChangedGraph, union: AtomUnion): Promise<WeightedRows> {
  const free = union.variables.map(() => null);
  const derivedFrom = (triples: TripleIndex): Map<string, Term[]> =>
    distinct(
      union.branches.flatMap((branch) => {
        const matches = triples.matching(patternOf(branch, free) as Pattern);
        graph.spend(matches.length);
        return rowsFrom(branch, matches);
      }),
    );
  const delta = new WeightedRows(union.variables);
  const hasOneDerivation =
    union.branches.length === 1 &&
    union.branches[0].atoms[0].every((slot) => !isVariable(slot) || union.variables.includes(slot));
  // A row is new only if nothing derived it before, and gone only if nothing derives it any more.
  const addUnlessDerived = async (triples: TripleIndex, moment: Moment, weight: number): Promise<void> =>
    inSlices([...derivedFrom(triples).values()], async (row) => {
      if (hasOneDerivation || (await unionRows(graph, moment, union, row)).length === 0) delta.add(row, weight);
    });
  await Promise.all([addUnlessDerived(graph.added, 'before', 1), addUnlessDerived(graph.removed, 'after', -1)]);
  return delta;
}
