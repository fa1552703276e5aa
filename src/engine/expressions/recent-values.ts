import { integers } from '../rows/growth.js';
import { UNBOUND } from '../rows/relation.js';
import type { Evaluator } from './compile.js';
import type { Value } from './value.js';

const MAX_SLOTS = 2 ** 16;

/** In characters. A slot holds on to its value, and a computed string may be megabytes. */
const LONGEST_KEPT = 200;

/** The values of one expression by the id of the term that it reads. An id has one slot, and takes it from any other. */
export class RecentValues {
  /** Shifted, so that 0 is no id. */
  private readonly ids: Int32Array;
  private readonly values: (Value | undefined)[];

  constructor(rows: number) {
    const slots = Math.min(MAX_SLOTS, 2 ** Math.ceil(Math.log2(rows)));
    this.ids = integers(slots);
    this.values = new Array(slots);
  }

  /** `row` is one that has the id. */
  of(id: number, row: number, evaluate: Evaluator): Value | undefined {
    const key = id - UNBOUND + 1;
    const slot = key & (this.ids.length - 1);
    if (this.ids[slot] === key) return this.values[slot];
    const value = evaluate(row);
    if ((value?.type === 'string' ? value.text.length : (value?.term?.length ?? 0)) <= LONGEST_KEPT) {
      this.ids[slot] = key;
      this.values[slot] = value;
    }
    return value;
  }
}
