import type { Algebra, Operation, Pattern, Query } from '../algebra/algebra.js';
import { ANY_ROW, type Demand, demandOfAnswer, demandsOnInputs } from '../algebra/demand.js';
import type { Expression } from '../algebra/expression.js';
import { intersectionOf, unionOf, type Variables } from '../algebra/scopes.js';
import { inputsOf, mapExpressions, withInputs } from '../algebra/traversal.js';
import type { Draft } from './draft.js';

/** Numbers the patterns in use, gives each the least head that will do, and drops what nothing reads. */
export function narrow(algebra: Omit<Algebra, 'exists'>, draft: Draft): Query {
  const { scopes, parameters } = draft;
  const patterns: Pattern[] = [];
  const exists: Operation[] = [];

  /** `outer` are the variables that may get a value from the row for which an EXISTS is asked. */
  function visit(written: Operation, demand: Demand, outer: Variables): Operation {
    const needed = unionOf(demand.variables, outer, parameters);
    if (written.type === 'pattern') {
      const { atoms, lookedUp } = draft.patterns[written.index];
      const head = [...intersectionOf(needed, scopes.possible(written))];
      const merge = draft.merges.get(atoms[0]);
      patterns.push({
        atoms,
        head,
        bag: demand.weighted,
        lookedUp: [...intersectionOf(head, lookedUp)],
        ...(merge && { merge }),
      });
      return { type: 'pattern', index: patterns.length - 1 };
    }
    if (written.type === 'extend' && !needed.has(written.variable)) return visit(written.input, demand, outer);
    const operation =
      written.type === 'group'
        ? { ...written, aggregations: written.aggregations.filter(({ variable }) => needed.has(variable)) }
        : written;

    const demands = demandsOnInputs(operation, demand, scopes);
    const visible = operation.type === 'project' ? intersectionOf(operation.variables, outer) : outer;
    const inputs = inputsOf(operation).map((input, at) => visit(input, demands[at], visible));
    const row = unionOf(outer, ...inputsOf(operation).map(scopes.possible));
    return mapExpressions(withInputs(operation, inputs), (expression) => visitExists(expression, row));
  }

  function visitExists(expression: Expression, outer: Variables): Expression {
    if (expression.type === 'call') return { ...expression, args: expression.args.map((a) => visitExists(a, outer)) };
    if (expression.type !== 'exists') return expression;
    const operation = visit(draft.exists[expression.index], ANY_ROW, outer);
    return { type: 'exists', index: exists.push(operation) - 1 };
  }

  return { ...algebra, root: visit(algebra.root, demandOfAnswer(algebra), new Set()), exists, patterns };
}
