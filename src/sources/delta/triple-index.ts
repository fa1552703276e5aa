import { rowKeys } from '../../engine/rows/row-keys.js';
import type { Term, Triple } from '../../rdf/term.js';

/** Null matches any term. With three places it is of the default graph, and with four of the named graphs. */
export type Pattern = readonly (Term | null)[];

/** A bit of `shapeOf`. */
export const OF_NAMED_GRAPHS = 16;

/** Which places a pattern fixes, a bit each, and whether it has a fourth. */
export function shapeOf([subject, predicate, object, graph]: Pattern): number {
  const ofGraph = graph === undefined ? 0 : OF_NAMED_GRAPHS | (graph === null ? 0 : 8);
  return (subject === null ? 0 : 1) | (predicate === null ? 0 : 2) | (object === null ? 0 : 4) | ofGraph;
}

/** Some triples in memory, indexed for each shape of pattern when it is first used. */
export class TripleIndex {
  private readonly byShape = new Map<number, Map<string, Triple[]>>();
  private readonly keyOf = rowKeys();

  constructor(private readonly triples: readonly Triple[]) {}

  matching(pattern: Pattern): readonly Triple[] {
    if (this.triples.length === 0) return [];
    return (this.byShape.get(shapeOf(pattern)) ?? this.indexFor(pattern)).get(this.keyOf(pattern)) ?? [];
  }

  private indexFor(pattern: Pattern): Map<string, Triple[]> {
    const index = new Map<string, Triple[]>();
    for (const triple of this.triples) {
      if (triple.length !== pattern.length) continue;
      const key = this.keyOf(triple.map((term, place) => (pattern[place] === null ? null : term)));
      const group = index.get(key) ?? [];
      group.push(triple);
      index.set(key, group);
    }
    this.byShape.set(shapeOf(pattern), index);
    return index;
  }
}
