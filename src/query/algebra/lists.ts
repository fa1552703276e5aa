import type { Slot, Variable } from '../conjunctive.js';
import type { Algebra, Operation } from './algebra.js';
import type { Expression } from './expression.js';
import { expressionsOf, inputsOf } from './traversal.js';

/** Each operation of the query, with those of its EXISTS. */
export function operationsOf({ root, exists }: Pick<Algebra, 'root' | 'exists'>): Operation[] {
  const operations = [root, ...exists];
  for (const operation of operations) operations.push(...inputsOf(operation));
  return operations;
}

/** The variables that `EachGraph` operations give one graph at a time. */
export function graphVariablesOf(algebra: Pick<Algebra, 'root' | 'exists'>): Variable[] {
  return operationsOf(algebra).flatMap((operation) => (operation.type === 'graph' ? [operation.variable] : []));
}

function slotsOutsideLists(expression: Expression): Slot[] {
  if (expression.type !== 'call') return expression.type === 'variable' ? [expression.name] : [];
  const isMembership = expression.name === 'in' || expression.name === 'notin';
  const args = expression.args.filter((arg, at) => !isMembership || at === 0 || arg.type !== 'variable');
  return args.flatMap(slotsOutsideLists);
}

function ownSlots(operation: Operation): readonly Slot[] {
  if (operation.type === 'closure') return [operation.start, operation.end];
  if (operation.type === 'group') return operation.keys;
  return operation.type === 'project' ? operation.variables : [];
}

/**
 * The parameters that stand nowhere but among the members of IN and NOT IN, as `?ids` in `FILTER(?x IN (?ids))`. Each
 * may be given any number of terms. `inPatterns` are the variables of the query's patterns.
 */
export function memberParameters(algebra: Algebra, inPatterns: readonly Variable[]): Variable[] {
  if (algebra.parameters.length === 0) return [];
  const operations = operationsOf(algebra);
  const expressions = operations.flatMap(expressionsOf);
  const elsewhere = new Set([
    ...inPatterns,
    ...algebra.variables,
    ...operations.flatMap(ownSlots),
    ...expressions.flatMap(slotsOutsideLists),
  ]);
  return algebra.parameters.filter((name) => !elsewhere.has(name));
}
