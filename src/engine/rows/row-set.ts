import { integers } from './growth.js';
import { mix, slotCount } from './hashing.js';
import { loadRow } from './relation.js';

export const NO_ROW = -1;

/** A hash set of rows of ids, which numbers them in order of arrival. */
export class RowSet {
  private count = 0;
  private stored: Int32Array[];
  /** Each slot holds a row's number plus one, or 0. */
  private slots: Int32Array;

  constructor(
    private readonly width: number,
    expectedRows = 0,
  ) {
    this.slots = integers(slotCount(expectedRows));
    this.stored = [];
    for (let at = 0; at < width; at++) this.stored.push(integers(this.slots.length / 2));
  }

  get size(): number {
    return this.count;
  }

  get columns(): Int32Array[] {
    return this.stored.map((column) => column.subarray(0, this.count));
  }

  /** The row's number, or NO_ROW. */
  find(values: Int32Array): number {
    return this.slots[this.slotOf(values)] - 1;
  }

  /** The row's number, which is the next free one if the row is new. */
  add(values: Int32Array): number {
    if (2 * this.count === this.slots.length) this.grow();
    const slot = this.slotOf(values);
    if (this.slots[slot] === 0) {
      for (let at = 0; at < this.width; at++) this.stored[at][this.count] = values[at];
      this.slots[slot] = ++this.count;
    }
    return this.slots[slot] - 1;
  }

  /** The last row takes the number that becomes free. */
  remove(row: number): void {
    const { slots, stored } = this;
    const mask = slots.length - 1;
    const values = new Int32Array(this.width);
    loadRow(stored, row, values);
    let gap = this.slotOf(values);
    // A search stops at a free slot, so the rows that were pushed past this one move up.
    for (let slot = (gap + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      loadRow(stored, slots[slot] - 1, values);
      if (((slot - this.firstSlot(values)) & mask) < ((slot - gap) & mask)) continue;
      slots[gap] = slots[slot];
      gap = slot;
    }
    slots[gap] = 0;
    if (row === --this.count) return;
    loadRow(stored, this.count, values);
    slots[this.slotOf(values)] = row + 1;
    for (let at = 0; at < this.width; at++) stored[at][row] = values[at];
  }

  private firstSlot(values: Int32Array): number {
    let hash = 0;
    for (let at = 0; at < this.width; at++) hash = mix(hash, values[at]);
    return hash & (this.slots.length - 1);
  }

  private slotOf(values: Int32Array): number {
    const { slots, stored, width } = this;
    for (let slot = this.firstSlot(values); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const row = slots[slot] - 1;
      let at = 0;
      while (at < width && stored[at][row] === values[at]) at++;
      if (at === width) return slot;
    }
  }

  private grow(): void {
    const slots = integers(2 * this.slots.length);
    this.slots = slots;
    this.stored = this.stored.map((column) => {
      const longer = integers(slots.length / 2);
      longer.set(column);
      return longer;
    });
    const values = new Int32Array(this.width);
    for (let row = 0; row < this.count; row++) {
      loadRow(this.stored, row, values);
      let slot = this.firstSlot(values);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = row + 1;
    }
  }
}
