import type { Triple } from '../../rdf/term.js';

/**
 * What really changed: each added triple was absent, and each removed one was present. The default graph and the named
 * graphs are listed apart, as queries see them, so a write to a named graph may show in both.
 */
export interface TripleChange {
  readonly added: readonly Triple[];
  readonly removed: readonly Triple[];
}

/** A larger change is not listed triple by triple. */
export const MAX_LISTED_TRIPLES = 10_000;

export function isNamed(triple: Triple): boolean {
  return triple.length > 3;
}

/** No term holds a line break. */
export function keyOf(terms: readonly (string | null)[]): string {
  return terms.join('\n');
}

export function sizeOf({ added, removed }: TripleChange): number {
  return added.length + removed.length;
}

/** One change in place of several that followed each other. A triple that ends as it began is left out. */
export function netChange(consecutive: readonly TripleChange[]): TripleChange {
  const added = new Map<string, Triple>();
  const removed = new Map<string, Triple>();
  for (const change of consecutive) {
    for (const triple of change.removed) if (!added.delete(keyOf(triple))) removed.set(keyOf(triple), triple);
    for (const triple of change.added) if (!removed.delete(keyOf(triple))) added.set(keyOf(triple), triple);
  }
  return { added: [...added.values()], removed: [...removed.values()] };
}
