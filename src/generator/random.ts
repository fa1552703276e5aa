import { mix } from '../query/coded/hash.js';

const WORD = 2 ** 32;

/** Draws that depend on the seed alone: each is the hash of its own number. */
export class Random {
  private readonly key: number;
  private draws = 0;

  constructor(seed: number) {
    this.key = mix(mix(1, seed % WORD), Math.floor(seed / WORD));
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }

  private fraction(): number {
    return (mix(mix(this.key, this.draws++), this.key) >>> 0) / WORD;
  }
}
