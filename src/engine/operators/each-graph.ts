import type { Variable } from '../../query/conjunctive.js';
import { integers } from '../rows/growth.js';
import { type Relation, rowsWhere, UNBOUND } from '../rows/relation.js';
import type { Cell } from '../storage/dictionary.js';
import type { Operator } from './operator.js';
import { type Seeds, seedsFor } from './seeds.js';
import { concatenate } from './union.js';

/** Starting the input anew takes about as long as touching so many rows. */
const ROWS_PER_GRAPH = 200;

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

  /** Without the rows that are bound for other graphs. */
  const seedsHere = (seeds: Seeds): Seeds =>
    seeds.map(({ variables: given, rows }) => {
      const column = rows.columns[given.indexOf(name)];
      return { variables: given, rows: column ? rowsWhere(rows, (row) => column[row] === graph) : rows };
    });

  return {
    variables,
    run(budget, seeds): Relation {
      const found = names.run(budget, seeds);
      const given = seedsFor(seeds, variables);
      const seedRows = given.reduce((sum, { rows }) => sum + rows.size, 0);
      const parts: Relation[] = [];
      let held = 0;
      for (let at = 0; at < found.size && budget.allow(held) === held; at++) {
        graph = fixed ? fixed() : found.columns[names.variables.indexOf(name)][at];
        budget.touch(ROWS_PER_GRAPH + seedRows);
        const all = input.run(budget, seedsHere(given));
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
