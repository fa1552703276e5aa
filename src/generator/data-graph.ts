import type { Term } from '../rdf/term.js';

/** A property and a direction: twice the property's number, plus one when going from the object to the subject. */
export type Label = number;

export function inverse(label: Label): Label {
  return label ^ 1;
}

export function isForward(label: Label): boolean {
  return label % 2 === 0;
}

/** Calls `visit` for each distinct triple. */
type TripleVisitor = (visit: (subject: number, property: number, object: number) => void) => void;

/** Triples as a graph that can be walked both ways, in 16 bytes a triple. A node is an index into `terms`. */
export class DataGraph {
  readonly tripleCount: number;
  /** For each label, the nodes that it leaves. */
  readonly sources = new Map<Label, Int32Array>();
  /** Where each node's edges start. */
  private readonly starts: Uint32Array;
  /** `label * terms.length + target`, ascending for each node. */
  private readonly edges: Float64Array;

  constructor(
    readonly terms: readonly Term[],
    forEachTriple: TripleVisitor,
  ) {
    this.starts = new Uint32Array(terms.length + 1);
    forEachTriple((subject, _, object) => {
      this.starts[subject]++;
      this.starts[object]++;
    });
    for (let node = 1; node <= terms.length; node++) this.starts[node] += this.starts[node - 1];
    this.edges = new Float64Array(this.starts[terms.length]);
    this.tripleCount = this.edges.length / 2;
    forEachTriple((subject, property, object) => {
      this.edges[--this.starts[subject]] = 2 * property * terms.length + object;
      this.edges[--this.starts[object]] = inverse(2 * property) * terms.length + subject;
    });

    const sources = new Map<Label, number[]>();
    for (let node = 0; node < terms.length; node++) {
      this.edges.subarray(this.starts[node], this.starts[node + 1]).sort();
      for (const label of this.labelsAt(node)) sources.get(label)?.push(node) ?? sources.set(label, [node]);
    }
    for (const [label, nodes] of sources) this.sources.set(label, Int32Array.from(nodes));
  }

  labelsAt(node: number): Label[] {
    const labels: Label[] = [];
    for (let edge = this.starts[node]; edge < this.starts[node + 1]; ) {
      const label = Math.floor(this.edges[edge] / this.terms.length);
      labels.push(label);
      edge = this.firstEdge(node, label + 1);
    }
    return labels;
  }

  /** A node's edges of one label are consecutive, and end where those of `label + 1` would start. */
  firstEdge(node: number, label: Label): number {
    return this.seek(node, label * this.terms.length);
  }

  degree(node: number, label: Label): number {
    return this.firstEdge(node, label + 1) - this.firstEdge(node, label);
  }

  target(edge: number, label: Label): number {
    return this.edges[edge] - label * this.terms.length;
  }

  has(node: number, label: Label, target: number): boolean {
    const key = label * this.terms.length + target;
    const edge = this.seek(node, key);
    return edge < this.starts[node + 1] && this.edges[edge] === key;
  }

  private seek(node: number, key: number): number {
    let low = this.starts[node];
    for (let high = this.starts[node + 1]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.edges[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
