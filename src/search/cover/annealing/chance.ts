import { mix } from '../../../query/coded/hash.js';

/** The same numbers for the same seed, so that a search can be repeated. */
export class Chance {
  private draws = 0;

  constructor(private readonly seed: number) {}

  /** Strictly between 0 and 1. */
  next(): number {
    return ((mix(this.seed, this.draws++) >>> 0) + 0.5) / 2 ** 32;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[Math.floor(this.next() * items.length)];
  }

  shuffle<Item>(items: Item[]): Item[] {
    for (let at = items.length - 1; at > 0; at--) {
      const other = Math.floor(this.next() * (at + 1));
      const item = items[at];
      items[at] = items[other];
      items[other] = item;
    }
    return items;
  }
}

/** Draws items in proportion to their weights. */
export class Lottery {
  private readonly items: number[] = [];
  private readonly sums: number[] = [];

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  add(item: number, weight: number): void {
    this.items.push(item);
    this.sums.push((this.sums.at(-1) ?? 0) + weight);
  }

  draw(chance: Chance): number {
    const { items, sums } = this;
    let [low, high] = [0, items.length - 1];
    for (const ticket = chance.next() * sums[high]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sums[middle] < ticket) low = middle + 1;
      else high = middle;
    }
    return items[low];
  }
}
