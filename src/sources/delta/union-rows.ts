import { type ConjunctiveQuery, isVariable, type Variable } from '../../query/conjunctive.js';
import { isLiteral, type Term, type Triple } from '../../rdf/term.js';
import type { AtomUnion } from '../../reformulation/factored.js';
import type { ChangedGraph, Moment } from './changed-graph.js';
import { keyOf } from './triple-change.js';
import type { Pattern, TripleIndex } from './triple-index.js';
import { WeightedRows } from './weighted-rows.js';

/** For each variable of a union, its value, or null if it is free. */
type Known = readonly (Term | null)[];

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
  return new Map(rows.map((row) => [keyOf(row), row]));
}

/** The union's distinct rows that have the known values. */
export async function unionRows(
  graph: ChangedGraph,
  moment: Moment,
  { branches }: AtomUnion,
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
  // A row is new only if nothing derived it before, and gone only if nothing derives it any more.
  const addUnlessDerived = (rows: Map<string, Term[]>, moment: Moment, weight: number): Promise<void>[] =>
    [...rows.values()].map(async (row) => {
      if ((await unionRows(graph, moment, union, row)).length === 0) delta.add(row, weight);
    });
  const [gained, lost] = [derivedFrom(graph.added), derivedFrom(graph.removed)];
  await Promise.all([...addUnlessDerived(gained, 'before', 1), ...addUnlessDerived(lost, 'after', -1)]);
  return delta;
}
