import type { Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import { remembered } from '../remembered.js';
import { integers } from '../rows/growth.js';
import { gatherRows, type Relation, rowsWhere, UNBOUND } from '../rows/relation.js';
import type { Cell } from '../storage/dictionary.js';
import type { Operator } from './operator.js';
import { type Seed, seedsFor } from './seeds.js';
import { concatenate } from './union.js';

/** Starting the input anew takes about as long as touching so many rows. */
const ROWS_PER_GRAPH = 200;

/** Gives the part of a seed that concerns one graph. */
function byGraph(seed: Seed, name: Variable, budget: Budget): (graph: number) => Seed {
  const { variables, rows } = seed;
  const column = rows.columns[variables.indexOf(name)];
  if (!column) return () => seed;
  budget.touch(rows.size);
  const numbers = new Map<number, number[]>();
  for (let row = 0; row < rows.size; row++) remembered(numbers, column[row], () => []).push(row);
  return (graph) => {
    const own = Int32Array.from(numbers.get(graph) ?? []);
    return { variables, rows: gatherRows(rows, own, 0, own.length) };
  };
}

/**
 * Runs an operator once for each graph that `names` gives. `compile` makes it, and gets the cell that holds the graph of
 * the moment. `fixed` is the value of `name`, if an enclosing EXISTS has given it one.
 */
export function eachGraph(
  name: Variable,
  fixed: Cell | undefined,
  names: Operator,
  compile: (graph: Cell) => Operator,
): Operator {
  let graph = UNBOUND;
  const input = compile(() => graph);
  // The input may bind the name too, as in `GRAPH ?g { ?g :title ?title }`.
  const own = input.variables.indexOf(name);
  const others = input.variables.filter((variable) => variable !== name);
  const variables = fixed ? others : [...others, name];

  return {
    variables,
    run(budget, seeds): Relation {
      const found = names.run(budget, seeds);
      const given = seedsFor(seeds, variables).map((seed) => byGraph(seed, name, budget));
      const parts: Relation[] = [];
      let held = 0;
      for (let at = 0; at < found.size && budget.allow(held) === held; at++) {
        graph = fixed ? fixed() : found.columns[names.variables.indexOf(name)][at];
        budget.touch(ROWS_PER_GRAPH);
        const all = input.run(
          budget,
          given.map((seedIn) => seedIn(graph)),
        );
        const bound = all.columns[own];
        const rows = bound ? rowsWhere(all, (row) => bound[row] === UNBOUND || bound[row] === graph) : all;
        const columns = rows.columns.filter((_, column) => column !== own);
        parts.push({ ...rows, columns: fixed ? columns : [...columns, integers(rows.size).fill(graph)] });
        held += rows.size;
        budget.hold(held);
      }
      return concatenate(parts, variables.length, budget);
    },
  };
}
