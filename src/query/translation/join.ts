import type { Operation } from '../algebra/algebra.js';
import { intersectionOf, isSubset, unionOf } from '../algebra/scopes.js';
import { expressionsOf, inputsOf, isVolatile, withInputs } from '../algebra/traversal.js';
import type { Draft } from './draft.js';

/** Whether a join with `other` gives the same rows below the operation as above it. */
function commutes(operation: Operation, other: Operation, { scopes, parameters }: Draft): boolean {
  const { type } = operation;
  if (type !== 'filter' && type !== 'extend' && type !== 'leftJoin' && type !== 'minus') return false;
  if (expressionsOf(operation).some(isVolatile)) return false;
  const [first, second] = inputsOf(operation);
  const touched = unionOf(
    scopes.usedBy(operation),
    type === 'extend' ? [operation.variable] : [],
    second ? scopes.possible(second) : [],
  );
  return isSubset(intersectionOf(touched, scopes.possible(other)), unionOf(scopes.certain(first), parameters));
}

/** The join, sunk below FILTER, BIND, OPTIONAL and MINUS as far as is sound, so that patterns meet and can merge. */
export function joined(left: Operation, right: Operation, draft: Draft): Operation {
  const isEmptyGroup = (side: Operation): boolean =>
    side.type === 'pattern' && draft.patterns[side.index].atoms.length === 0;
  if (isEmptyGroup(left)) return right;
  if (isEmptyGroup(right)) return left;
  if (commutes(right, left, draft)) {
    const [first, ...others] = inputsOf(right);
    return withInputs(right, [joined(left, first, draft), ...others]);
  }
  if (commutes(left, right, draft)) {
    const [first, ...others] = inputsOf(left);
    return withInputs(left, [joined(first, right, draft), ...others]);
  }
  return { type: 'join', left, right };
}
