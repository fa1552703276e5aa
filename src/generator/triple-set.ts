import { mix } from '../query/coded/hash.js';
import { InputError } from '../rdf/input-error.js';

const MAX_TRIPLES = 30_000_000;

/** Distinct triples of term numbers, in order of arrival. */
export class TripleSet {
  size = 0;
  /** Three for each triple. */
  private codes = new Int32Array(3 * 512);
  /** Open addressing, at most half full: a triple's position plus one. */
  private buckets = new Int32Array(1024);

  add(subject: number, property: number, object: number): void {
    const bucket = this.bucketOf(subject, property, object);
    if (this.buckets[bucket] !== 0) return;
    if (this.size === MAX_TRIPLES) {
      const limit = MAX_TRIPLES.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The saturated data has more than ${limit} triples. Give a part of it.`);
    }
    this.codes.set([subject, property, object], 3 * this.size);
    this.buckets[bucket] = ++this.size;
    if (3 * this.size === this.codes.length) this.grow();
  }

  /** Also visits the triples that are added meanwhile. */
  forEach(visit: (subject: number, property: number, object: number) => void): void {
    for (let at = 0; at < 3 * this.size; at += 3) visit(this.codes[at], this.codes[at + 1], this.codes[at + 2]);
  }

  private bucketOf(subject: number, property: number, object: number): number {
    const { buckets, codes } = this;
    const mask = buckets.length - 1;
    for (let bucket = mix(mix(subject, property), object) & mask; ; bucket = (bucket + 1) & mask) {
      const at = 3 * (buckets[bucket] - 1);
      if (at < 0 || (codes[at] === subject && codes[at + 1] === property && codes[at + 2] === object)) return bucket;
    }
  }

  private grow(): void {
    const codes = new Int32Array(2 * this.codes.length);
    codes.set(this.codes);
    this.codes = codes;
    this.buckets = new Int32Array(2 * this.buckets.length);
    let position = 0;
    this.forEach((subject, property, object) => {
      this.buckets[this.bucketOf(subject, property, object)] = ++position;
    });
  }
}
