import type { CostModel, ViewCost } from '../../cost/model.js';
import { type CanonicalOrder, canonicalOrder } from '../../query/coded/canonical-order.js';
import {
  atomCount,
  type CodedQuery,
  columnCount,
  isConstant,
  NON_LITERAL,
  pickAtoms,
} from '../../query/coded/coded.js';
import { hashOf } from '../../query/coded/hash.js';
import { JOIN_CUT, type Kinds, SELECTION_CUT, VIEW_BREAK } from '../transitions/kinds.js';

/** A view in canonical form: two views with isomorphic bodies have the same codes, and differ only in their heads. */
export interface View extends CodedQuery, ViewCost {
  readonly columns: number;
  /** True only if the body has no automorphism but the identity. */
  readonly rigid: boolean;
  /** The kinds of transition that can relax it. */
  readonly kinds: Kinds;
  readonly bodyHash: number;
  /** Two independent halves of a 64-bit hash. */
  readonly lowHash: number;
  readonly highHash: number;
}

/** A view made from a query, with the query's atom for each of the view's atoms. */
export interface Piece {
  readonly view: View;
  readonly atoms: readonly number[];
}

function bodyOf({ arity, codes, flags }: CodedQuery): CodedQuery {
  return { arity, codes, flags: flags.map((flag) => flag & NON_LITERAL) };
}

function kindsFor(query: CodedQuery): Kinds {
  const { codes, flags } = query;
  let occurrences = 0;
  for (const code of codes) if (code < 0) occurrences++;
  const hasJoin = occurrences > flags.length;
  return (
    (atomCount(query) > 2 ? VIEW_BREAK : 0) | (codes.some(isConstant) ? SELECTION_CUT : 0) | (hasJoin ? JOIN_CUT : 0)
  );
}

function areEqual(left: readonly number[], right: readonly number[], bits = -1): boolean {
  if (left.length !== right.length) return false;
  for (let place = 0; place < left.length; place++) if ((left[place] ^ right[place]) & bits) return false;
  return true;
}

function haveSameCodes(left: CodedQuery, right: CodedQuery): boolean {
  return left.arity === right.arity && areEqual(left.codes, right.codes);
}

export function haveSameBody(left: CodedQuery, right: CodedQuery): boolean {
  return left === right || (haveSameCodes(left, right) && areEqual(left.flags, right.flags, NON_LITERAL));
}

export function isSameView(left: CodedQuery, right: CodedQuery): boolean {
  return left === right || (haveSameCodes(left, right) && areEqual(left.flags, right.flags));
}

/** Equal for the same views. */
export function viewKey({ arity, codes, flags }: View): string {
  return `${arity}/${codes}/${flags}`;
}

/** An order of the atoms that is the same for isomorphic bodies, whatever their heads. */
export function bodyOrder(query: CodedQuery): CanonicalOrder {
  const ofBody = canonicalOrder(bodyOf(query));
  if (ofBody.rigid) return ofBody;
  // The body alone leaves a choice. Starting from an order that minds the head makes that choice the same each time.
  const byHead = canonicalOrder(query).order;
  return { order: canonicalOrder(bodyOf(pickAtoms(query, byHead))).order.map((atom) => byHead[atom]), rigid: false };
}

/** The query in canonical form, with its cost. `atoms` names the query's atoms, for one cut out of another. */
export function makeView(query: CodedQuery, model: CostModel, atoms?: readonly number[]): Piece {
  const { order, rigid } = bodyOrder(query);
  const canonical = pickAtoms(query, order);
  const { arity, codes, flags } = canonical;
  const { rows, bytes, storage, maintenance } = model.view(canonical);
  const bodyHash = hashOf(arity - 2, codes);
  const view: View = {
    arity,
    codes,
    flags,
    rows,
    bytes,
    storage,
    maintenance,
    columns: columnCount(canonical),
    rigid,
    kinds: kindsFor(canonical),
    bodyHash,
    lowHash: hashOf(bodyHash, flags),
    highHash: hashOf(hashOf(2, flags), codes),
  };
  return { view, atoms: atoms ? order.map((atom) => atoms[atom]) : order };
}
