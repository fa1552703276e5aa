import type { Operation } from './algebra.js';
import type { Expression } from './expression.js';

/** The operations directly below, apart from those of EXISTS. */
export function inputsOf(operation: Operation): readonly Operation[] {
  if (operation.type === 'closure') return operation.nodes ? [operation.step, operation.nodes] : [operation.step];
  if (operation.type === 'graph') return [operation.names, operation.input];
  if (operation.type === 'union') return operation.inputs;
  if ('left' in operation) return [operation.left, operation.right];
  return 'input' in operation ? [operation.input] : [];
}

/** The same operation over other inputs, which come in the order of `inputsOf`. */
export function withInputs(operation: Operation, inputs: readonly Operation[]): Operation {
  const [first, second] = inputs;
  if (operation.type === 'closure') return { ...operation, step: first, ...(second && { nodes: second }) };
  if (operation.type === 'graph') return { ...operation, names: first, input: second };
  if (operation.type === 'union') return { ...operation, inputs };
  if ('left' in operation) return { ...operation, left: first, right: second };
  return 'input' in operation ? { ...operation, input: first } : operation;
}

/** Changes the operation's own expressions. */
export function mapExpressions(operation: Operation, change: (expression: Expression) => Expression): Operation {
  switch (operation.type) {
    case 'filter':
    case 'leftJoin':
      return operation.condition ? { ...operation, condition: change(operation.condition) } : operation;
    case 'extend':
      return { ...operation, expression: change(operation.expression) };
    case 'orderBy':
      return { ...operation, keys: operation.keys.map((key) => ({ ...key, expression: change(key.expression) })) };
    case 'group': {
      const aggregations = operation.aggregations.map((aggregation) => {
        const { aggregate } = aggregation;
        if (!aggregate.expression) return aggregation;
        return { ...aggregation, aggregate: { ...aggregate, expression: change(aggregate.expression) } };
      });
      return { ...operation, aggregations };
    }
    default:
      return operation;
  }
}

export function expressionsOf(operation: Operation): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(operation, (expression) => {
    expressions.push(expression);
    return expression;
  });
  return expressions;
}

/** The expression and all within it. */
export function partsOf(expression: Expression): Expression[] {
  return expression.type === 'call' ? [expression, ...expression.args.flatMap(partsOf)] : [expression];
}

export function existsIn(expression: Expression): number[] {
  return partsOf(expression).flatMap((part) => (part.type === 'exists' ? [part.index] : []));
}

/** A row passes the condition exactly if it passes each of these. */
export function conjunctsOf(condition: Expression): Expression[] {
  return condition.type === 'call' && condition.name === '&&' ? condition.args.flatMap(conjunctsOf) : [condition];
}

export function conjunction(conditions: readonly Expression[]): Expression {
  return conditions.length === 1 ? conditions[0] : { type: 'call', name: '&&', args: conditions };
}

const VOLATILE: readonly string[] = ['rand', 'uuid', 'struuid', 'bnode'];

/** Whether two equal rows can get different values. */
export function isVolatile(expression: Expression): boolean {
  return partsOf(expression).some((part) => part.type === 'call' && VOLATILE.includes(part.name));
}
