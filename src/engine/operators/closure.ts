import type { Closure } from '../../query/algebra/algebra.js';
import type { Demand } from '../../query/algebra/demand.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import { withCapacity } from '../rows/growth.js';
import type { Relation } from '../rows/relation.js';
import type { Cells } from '../storage/dictionary.js';
import type { Operator } from './operator.js';
import { type Seeds, seedsFor } from './seeds.js';

/** Taking a step from no node at all, and listing a link, take about as long as touching so many rows. */
const ROWS_PER_ROUND = 200;
const ROWS_PER_LINK = 10;

/** The part of a graph that has been reached. Its nodes are numbered in order of arrival. */
class ReachedGraph {
  readonly ids: number[] = [];
  readonly successors: number[][] = [];
  private readonly numbers = new Map<number, number>();

  add(id: number): number {
    let number = this.numbers.get(id);
    if (number === undefined) {
      number = this.ids.push(id) - 1;
      this.successors.push([]);
      this.numbers.set(id, number);
    }
    return number;
  }

  /** Takes the links that leave the nodes numbered from `first` on. */
  link(from: Int32Array, to: Int32Array, first: number, budget: Budget): void {
    budget.touch(ROWS_PER_LINK * from.length);
    const end = this.ids.length;
    for (let row = 0; row < from.length; row++) {
      const number = this.numbers.get(from[row]) ?? end;
      if (number >= first && number < end) this.successors[number].push(this.add(to[row]));
    }
    budget.hold(this.ids.length);
  }
}

function seedOf(variable: Variable, ids: Int32Array): Seeds {
  return [{ variables: [variable], rows: { size: ids.length, columns: [ids], weights: null } }];
}

/** Looks up what the starts can reach, a round of steps at a time, and then walks that graph from each start. */
export function closure(
  path: Closure,
  step: Operator,
  nodes: Operator | undefined,
  demand: Demand,
  cellOf: Cells,
): Operator {
  const { modifier, start, end } = path;
  const [startCell, endCell] = [cellOf(start), cellOf(end)];
  const variables = [...new Set([start, end])].filter((slot) => !cellOf(slot));
  const anyEndWillDo = !demand.variables.has(end) && !demand.weighted;
  const stepsFrom = (budget: Budget, seeds?: Seeds): Int32Array[] => {
    const { columns } = step.run(budget, seeds);
    return [path.from, path.to].map((variable) => columns[step.variables.indexOf(variable)]);
  };

  function startsFor(budget: Budget, seeds: Seeds | undefined): Int32Array {
    if (startCell) return Int32Array.of(startCell());
    const given = seedsFor(seeds, [start])[0]?.rows.columns[0];
    if (nodes) return nodes.run(budget, given && seedOf(path.from, given)).columns[0];
    return given ?? stepsFrom(budget)[0];
  }

  function explore(graph: ReachedGraph, budget: Budget): void {
    for (let first = 0; first < graph.ids.length && (first === 0 || modifier !== '?'); ) {
      budget.touch(first === 0 ? 0 : ROWS_PER_ROUND);
      const frontier = Int32Array.from(graph.ids.slice(first));
      const [from, to] = stepsFrom(budget, seedOf(path.from, frontier));
      graph.link(from, to, first, budget);
      first += frontier.length;
    }
  }

  /** Calls `visit` for each node that a path leads to, until it returns true. `marks` must not hold `origin` yet. */
  function walk(
    graph: ReachedGraph,
    origin: number,
    marks: Int32Array,
    budget: Budget,
    visit: (node: number) => boolean,
  ): void {
    if (modifier !== '+') {
      marks[origin] = origin;
      if (visit(origin)) return;
    }
    const queue = [origin];
    for (const node of queue) {
      budget.touch(1 + graph.successors[node].length);
      for (const next of graph.successors[node]) {
        if (marks[next] === origin) continue;
        marks[next] = origin;
        if (visit(next)) return;
        if (modifier !== '?') queue.push(next);
      }
    }
  }

  return {
    variables,
    run(budget, seeds): Relation {
      const graph = new ReachedGraph();
      const origins = startsFor(budget, seeds);
      budget.touch(origins.length);
      for (const id of origins) graph.add(id);
      const startCount = graph.ids.length;
      explore(graph, budget);

      let [starts, ends, size] = [new Int32Array(0), new Int32Array(0), 0];
      const marks = new Int32Array(graph.ids.length).fill(-1);
      for (let origin = 0; origin < startCount && budget.allow(size) === size; origin++) {
        const goal = start === end ? graph.ids[origin] : endCell?.();
        walk(graph, origin, marks, budget, (node) => {
          if (goal !== undefined && graph.ids[node] !== goal) return false;
          budget.hold(size + 1);
          if (size === starts.length) [starts, ends] = [withCapacity(starts, size + 1), withCapacity(ends, size + 1)];
          starts[size] = graph.ids[origin];
          ends[size++] = graph.ids[node];
          return goal !== undefined || anyEndWillDo;
        });
      }
      const columns = variables.map((variable) => (variable === start ? starts : ends).subarray(0, size));
      return { size, columns, weights: null };
    },
  };
}
