import type { ViewChange } from '../../engine/format/changes.js';
import { isVariable, type Variable } from '../../query/conjunctive.js';
import type { AtomUnion, FactoredQuery } from '../../reformulation/factored.js';
import { ChangedGraph, type FindTriples, type Moment, TooMuchWork } from './changed-graph.js';
import { inSlices } from './in-slices.js';
import type { TripleChange } from './triple-change.js';
import { unionDelta, unionRows } from './union-rows.js';
import { type WeightedRow, WeightedRows } from './weighted-rows.js';

/** Look-ups, triples and rows. Past it, a build is about as quick, and needs less memory. */
const MAX_WORK = 1_000_000;

interface Operand {
  readonly union: AtomUnion;
  readonly moment: Moment;
}

/** Lower where a look-up tends to find fewer rows: a check, then a known subject, then any known value. */
function fanOutRank({ variables, branches }: AtomUnion, known: readonly Variable[]): number {
  const free = variables.filter((variable) => !known.includes(variable));
  if (free.length === 0 || branches.length === 0) return 0;
  const [subject, , , graph] = branches[0].atoms[0];
  if (!isVariable(subject) || known.includes(subject)) return 1;
  // A graph has too many triples for its name to count.
  return variables.some((variable) => variable !== graph && known.includes(variable)) ? 2 : 3;
}

async function joinOne(
  graph: ChangedGraph,
  left: WeightedRows,
  { union, moment }: Operand,
  needed: readonly Variable[],
): Promise<WeightedRows> {
  const both = [...left.variables, ...union.variables];
  const joined = new WeightedRows([...new Set(both)].filter((variable) => needed.includes(variable)));
  const places = joined.variables.map((variable) => both.indexOf(variable));
  const extend = async ({ row, weight }: WeightedRow): Promise<void> => {
    const known = union.variables.map((variable) => row[left.variables.indexOf(variable)] ?? null);
    for (const match of await unionRows(graph, moment, union, known)) {
      const terms = places.map((place) => row[place] ?? match[place - row.length]);
      joined.add(terms, weight);
    }
  };
  await inSlices(left.all, extend);
  return joined;
}

/** Joins outwards from the seeds by look-ups, and projects on the head. A row's weight sums those of its matches. */
async function join(
  graph: ChangedGraph,
  seeds: WeightedRows,
  operands: readonly Operand[],
  head: readonly Variable[],
): Promise<WeightedRows> {
  const rest = [...operands];
  let rows = seeds;
  while (rest.length > 0 && rows.size > 0) {
    const ranks = rest.map(({ union }) => fanOutRank(union, rows.variables));
    const [next] = rest.splice(ranks.indexOf(Math.min(...ranks)), 1);
    rows = await joinOne(graph, rows, next, [...head, ...rest.flatMap(({ union }) => union.variables)]);
  }
  const result = new WeightedRows(head);
  result.addAll(rows);
  return result;
}

/** How each row's number of matches changes: the sum, over each union, of its delta joined with the others. */
async function matchDelta(graph: ChangedGraph, { head, unions }: FactoredQuery): Promise<WeightedRows> {
  const total = new WeightedRows(head);
  const addTerm = async (changed: AtomUnion, place: number): Promise<void> => {
    // Earlier unions as they are and later ones as they were, so that a match of several changed rows counts once.
    const others = unions.flatMap((union, at): Operand[] =>
      at === place ? [] : [{ union, moment: at < place ? 'after' : 'before' }],
    );
    total.addAll(await join(graph, await unionDelta(graph, changed), others, head));
  };
  await Promise.all(unions.map(addTerm));
  return total;
}

async function viewDelta(graph: ChangedGraph, query: FactoredQuery): Promise<WeightedRow[]> {
  const { head, unions, counted } = query;
  const changed = (await matchDelta(graph, query)).all;
  if (counted || unions.every(({ variables }) => variables.every((name) => head.includes(name)))) return changed;

  // Without counts, a row that gains matches is new only if it had none, and one that loses some is gone only if none is left.
  const withoutMatches = async (moment: Moment, sign: number): Promise<WeightedRow[]> => {
    const candidates = new WeightedRows(head);
    for (const { row, weight } of changed) if (Math.sign(weight) === sign) candidates.add(row, 1);
    const operands = unions.map((union) => ({ union, moment }));
    const matched = await join(graph, candidates, operands, head);
    return candidates.all.filter(({ row }) => !matched.has(row)).map(({ row }) => ({ row, weight: sign }));
  };
  return (await Promise.all([withoutMatches('before', 1), withoutMatches('after', -1)])).flat();
}

/** What a change of the triples does to each view. `find` reads the triples after it. Null if it takes too much work. */
export async function viewChanges(
  views: readonly FactoredQuery[],
  change: TripleChange,
  find: FindTriples,
  maxWork = MAX_WORK,
): Promise<ViewChange[] | null> {
  const graph = new ChangedGraph(change, find, maxWork);
  try {
    const changed = await Promise.all(views.map((view) => viewDelta(graph, view)));
    return changed
      .map((rows, view) => ({ view, rows: rows.map(({ row }) => row), deltas: rows.map(({ weight }) => weight) }))
      .filter(({ rows }) => rows.length > 0);
  } catch (error) {
    if (error instanceof TooMuchWork) return null;
    throw error;
  }
}
