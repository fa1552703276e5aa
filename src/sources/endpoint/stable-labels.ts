import { createHash } from 'node:crypto';
import { isBlank, type Term } from '../../rdf/term.js';

interface LabelledRow {
  /** What tells it from an equal row elsewhere, such as its view and count. */
  readonly kind: string;
  readonly terms: readonly Term[];
}

/** For one group of connected nodes. It bounds the work on long lists, and on many nodes that look alike. */
const MAX_ROUNDS = 32;

type Colours = Map<Term, string>;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** The nodes that rows connect, group by group. */
function* connectedNodes(rowsOf: ReadonlyMap<Term, readonly LabelledRow[]>): Generator<Term[]> {
  const left = new Set(rowsOf.keys());
  for (const first of left) {
    const group = new Set([first]);
    for (const node of group) {
      left.delete(node);
      for (const { terms } of rowsOf.get(node) ?? []) for (const term of terms) if (isBlank(term)) group.add(term);
    }
    yield [...group];
  }
}

/** Colour refinement: a node's next colour sums up its rows, with the other nodes in them replaced by their colours. */
function refined(colours: Colours, rowsOf: ReadonlyMap<Term, readonly LabelledRow[]>): Colours {
  return new Map(
    Array.from(colours, ([node, colour]) => {
      const seen = (term: Term): string => (term === node ? '*' : (colours.get(term) ?? term));
      const rows = (rowsOf.get(node) ?? []).map(({ kind, terms }) => [kind, ...terms.map(seen)].join('\t'));
      return [node, digest([colour, ...rows.sort()].join('\n'))];
    }),
  );
}

function colourGroup(nodes: readonly Term[], rowsOf: ReadonlyMap<Term, readonly LabelledRow[]>): Colours {
  let colours: Colours = new Map(nodes.map((node) => [node, '']));
  for (let round = 0, kinds = 0; round < MAX_ROUNDS; round++) {
    colours = refined(colours, rowsOf);
    const sorted = [...colours.values()].sort();
    const now = new Set(sorted).size;
    if (now === kinds) {
      // Nothing tells the nodes of one colour apart any more, so one of them is singled out.
      const shared = sorted.find((colour, at) => colour === sorted[at + 1]);
      const chosen = nodes.find((node) => colours.get(node) === shared);
      if (!chosen) break;
      colours.set(chosen, digest(`${shared}!`));
    } else if (nodes.length === 1) break;
    kinds = now;
  }
  return colours;
}

/**
 * New labels for the rows' blank nodes, which follow from what the rows say of them, and not from the labels or the order
 * that a server chose. Different nodes always get different labels.
 */
export function stableLabels(rows: readonly LabelledRow[]): Map<Term, Term> {
  const rowsOf = new Map<Term, LabelledRow[]>();
  for (const row of rows) {
    for (const node of new Set(row.terms.filter(isBlank))) {
      const own = rowsOf.get(node) ?? [];
      own.push(row);
      rowsOf.set(node, own);
    }
  }
  const labels = new Map<Term, Term>();
  const copies = new Map<string, number>();
  for (const nodes of connectedNodes(rowsOf)) {
    for (const [node, colour] of colourGroup(nodes, rowsOf)) {
      const copy = copies.get(colour) ?? 0;
      copies.set(colour, copy + 1);
      labels.set(node, copy === 0 ? `_:b${colour}` : `_:b${colour}_${copy}`);
    }
  }
  return labels;
}
