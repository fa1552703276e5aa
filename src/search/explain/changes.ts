import { canonicalKey } from '../../query/canonical.js';
import type { Atom } from '../../query/conjunctive.js';
import type { ViewDefinition } from '../../query/rewriting.js';

/** Indexes into the views of a recommendation, and of the earlier one that its search started from. */
export interface ViewChanges {
  readonly kept: readonly { readonly view: number; readonly earlier: number }[];
  readonly added: readonly number[];
  readonly dropped: readonly number[];
}

/** No term is written like this, so an atom made with it can mark a column whatever its place in the head. */
const COLUMN = 'column';

function keyOf({ head, atoms, nonLiteral }: ViewDefinition): string {
  const marks = head.map((column): Atom => [column, COLUMN, COLUMN]);
  return canonicalKey({ head: [], atoms: [...atoms, ...marks], nonLiteral });
}

/** A view is kept if it has the same atoms and columns, under any names and in any order. */
export function viewChanges(earlier: readonly ViewDefinition[], views: readonly ViewDefinition[]): ViewChanges {
  const [before, after] = [earlier, views].map((list) => list.map(keyOf));
  const [places, present] = [new Map(before.map((key, at) => [key, at])), new Set(after)];
  const pairs = after.map((key, view) => ({ view, earlier: places.get(key) ?? -1 }));
  return {
    kept: pairs.filter((pair) => pair.earlier >= 0),
    added: pairs.filter((pair) => pair.earlier < 0).map(({ view }) => view),
    dropped: [...before.keys()].filter((at) => !present.has(before[at])),
  };
}
