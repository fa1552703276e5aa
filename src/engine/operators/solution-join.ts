import type { Expression } from '../../query/algebra/expression.js';
import { conjunctsOf } from '../../query/algebra/traversal.js';
import type { Variable } from '../../query/conjunctive.js';
import { isLiteral } from '../../rdf/term.js';
import type { Budget } from '../budget.js';
import { compileCondition } from '../expressions/compile.js';
import { emptyRelation, gather, type Relation, rowsWhere, UNBOUND, weightOf } from '../rows/relation.js';
import type { Dictionary } from '../storage/dictionary.js';
import { compatibleRows, type JoinKeys } from './compatible.js';
import { allowedMatches, listMatches } from './matches.js';
import type { Operator } from './operator.js';
import { RowScope, type Surroundings } from './row-scope.js';
import { concatenate } from './union.js';

const COMPARED_BY_VALUE = -2;

/** Terms that `=` may find equal get the same number. Only literals with a datatype have several spellings. */
function equalityClasses(column: Int32Array, { text }: Dictionary): Int32Array {
  const isTyped = (id: number): boolean => isLiteral(text(id)) && text(id).endsWith('>');
  return column.map((id) => (id === UNBOUND || isTyped(id) ? COMPARED_BY_VALUE : id));
}

/** The columns, left and right, that the condition wants equal and that only one side has. */
function equatedColumns(condition: Expression, left: readonly Variable[], right: readonly Variable[]): number[][] {
  return conjunctsOf(condition).flatMap((part) => {
    if (part.type !== 'call' || (part.name !== '=' && part.name !== 'sameterm')) return [];
    const names = part.args.flatMap((arg) => (arg.type === 'variable' ? [arg.name] : []));
    const inLeft = left.findIndex((name) => names.includes(name) && !right.includes(name));
    const inRight = right.findIndex((name) => names.includes(name) && !left.includes(name));
    return inLeft >= 0 && inRight >= 0 ? [[inLeft, inRight]] : [];
  });
}

/** Merges the compatible rows of two operators. */
class Pairing {
  readonly variables: readonly Variable[];
  /** The column of each variable on the left and on the right, or -1. */
  private readonly places: readonly number[][];
  private readonly equated: readonly number[][];

  /** Pairs that fail the condition may be left out. */
  constructor(
    left: Operator,
    right: Operator,
    condition: Expression | undefined,
    private readonly dictionary: Dictionary,
  ) {
    this.variables = [...new Set([...left.variables, ...right.variables])];
    this.places = this.variables.map((name) => [left.variables.indexOf(name), right.variables.indexOf(name)]);
    this.equated = condition ? equatedColumns(condition, left.variables, right.variables) : [];
  }

  /** After the variables' columns comes one with the number of the left row. */
  pairs(left: Relation, right: Relation, budget: Budget): Relation {
    const parts: Relation[] = [];
    let count = 0;
    for (const compatible of compatibleRows(this.keys(left, 0), this.keys(right, 1), budget)) {
      const matches = allowedMatches(compatible, budget);
      count += matches.count;
      budget.hold(count);
      budget.touch(matches.count);
      parts.push(listMatches(matches, { left: [0], right: [0] }));
    }
    const [leftRows, rightRows] = (parts.length === 1 ? parts[0] : concatenate(parts, 2, budget)).columns;

    const columns = this.places.map(([inLeft, inRight]) => {
      if (inLeft < 0) return gather(right.columns[inRight], rightRows, 0, count);
      const column = gather(left.columns[inLeft], leftRows, 0, count);
      if (inRight < 0 || !column.includes(UNBOUND)) return column;
      return column.map((id, pair) => (id === UNBOUND ? right.columns[inRight][rightRows[pair]] : id));
    });
    const weights = left.weights || right.weights ? new Float64Array(count) : null;
    for (let pair = 0; weights && pair < count; pair++) {
      weights[pair] = weightOf(left, leftRows[pair]) * weightOf(right, rightRows[pair]);
    }
    return { size: count, columns: [...columns, leftRows], weights };
  }

  private keys({ size, columns }: Relation, side: 0 | 1): JoinKeys {
    const shared = this.places.filter((places) => !places.includes(-1)).map((places) => columns[places[side]]);
    const equated = this.equated.map((places) => equalityClasses(columns[places[side]], this.dictionary));
    return { size, columns: [...shared, ...equated] };
  }
}

function withoutLastColumn({ size, columns, weights }: Relation): Relation {
  return { size, columns: columns.slice(0, -1), weights };
}

/** `filter` is the condition that the caller applies to the result. Its equalities spare a product. */
export function solutionJoin(
  left: Operator,
  right: Operator,
  filter: Expression | undefined,
  around: Surroundings,
): Operator {
  const pairing = new Pairing(left, right, filter, around.dictionary);
  const { variables } = pairing;
  return {
    variables,
    run(budget, seeds = []): Relation {
      const rows = left.run(budget, seeds);
      if (rows.size === 0) return emptyRelation(variables.length);
      const found = right.run(budget, [{ variables: left.variables, rows }, ...seeds]);
      return withoutLastColumn(pairing.pairs(rows, found, budget));
    },
  };
}

export function leftJoin(
  left: Operator,
  right: Operator,
  condition: Expression | undefined,
  around: Surroundings,
): Operator {
  const pairing = new Pairing(left, right, condition, around.dictionary);
  const { variables } = pairing;
  const scope = new RowScope(variables, condition ? [condition] : [], around);
  const holds = condition && compileCondition(condition, scope);
  return {
    variables,
    run(budget, seeds): Relation {
      const rows = left.run(budget, seeds);
      if (rows.size === 0) return emptyRelation(variables.length);
      // Other seeds stay out: a right row that they rule out still keeps its left row from standing alone.
      const found = right.run(budget, [{ variables: left.variables, rows }]);
      const pairs = budget.uncut(() => pairing.pairs(rows, found, budget));
      const passed = holds ? scope.over(pairs, budget, (candidates) => rowsWhere(candidates, holds)) : pairs;
      const isMatched = new Uint8Array(rows.size);
      for (const row of passed.columns[variables.length]) isMatched[row] = 1;
      const alone = rowsWhere(rows, (row) => isMatched[row] === 0);
      if (alone.size === 0) return withoutLastColumn(passed);
      return concatenate([withoutLastColumn(passed), alone], variables.length, budget);
    },
  };
}
