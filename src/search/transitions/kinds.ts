/** A set of kinds of transition, one bit each, in the order of a stratified path: VB* SC* JC* VF*. */
export type Kinds = number;

export const VIEW_BREAK = 1;
export const SELECTION_CUT = 2;
export const JOIN_CUT = 4;
export const VIEW_FUSION = 8;

export const STRATA: readonly Kinds[] = [VIEW_BREAK, SELECTION_CUT, JOIN_CUT, VIEW_FUSION];
export const ALL_KINDS: Kinds = VIEW_BREAK | SELECTION_CUT | JOIN_CUT | VIEW_FUSION;

/** What may follow a transition on a stratified path (Definition 5.3). */
export function fromStratum(kind: Kinds): Kinds {
  return ALL_KINDS & ~(kind - 1);
}
