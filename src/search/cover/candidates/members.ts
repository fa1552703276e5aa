import type { CodedQuery } from '../../../query/coded/coded.js';
import { Column, type Groups, groupIndexes, itemsOf } from './columns.js';
import { bodyKey, headOf } from './options.js';

const NONE = new Int32Array(0);

/** Subsets of goals, each after some cut, whose body may be another's too. */
export class Members {
  /** A number for each body's key. */
  readonly bodies = new Map<number, number>();
  readonly head = new Column(Int32Array);
  readonly goal = new Column(Int32Array);
  readonly subset = new Column(Uint16Array);
  readonly cut = new Column(Uint8Array);
  private readonly body = new Column(Int32Array);
  private byBody: Groups | undefined;

  add(query: CodedQuery, goal: number, subset: number, cut: number): void {
    const key = bodyKey(query);
    const body = this.bodies.get(key) ?? this.bodies.size;
    if (body === this.bodies.size) this.bodies.set(key, body);
    this.body.push(body);
    this.head.push(headOf(query));
    this.goal.push(goal);
    this.subset.push(subset);
    this.cut.push(cut);
    this.byBody = undefined;
  }

  /** The cuts with which a goal's subset is a member. */
  cutsOf(goal: number, subset: number): Uint8Array {
    return this.cut.values.subarray(this.firstFrom(goal, subset), this.firstFrom(goal, subset + 1));
  }

  withBody(key: number): Int32Array {
    this.byBody ??= groupIndexes(this.body.values, this.bodies.size);
    const body = this.bodies.get(key);
    return body === undefined ? NONE : itemsOf(this.byBody, body);
  }

  /** Members are added in the order of goals and subsets. */
  private firstFrom(goal: number, subset: number): number {
    const [goals, subsets] = [this.goal.values, this.subset.values];
    let [low, high] = [0, goals.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((goals[middle] - goal || subsets[middle] - subset) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
