type Numbers = Uint8Array | Uint16Array | Int32Array | Float64Array;

/** A growing list of numbers. COVER handles millions of reads, which as objects would take ten times the room. */
export class Column<Values extends Numbers> {
  private room: Values;
  length = 0;

  constructor(
    private readonly kind: new (length: number) => Values,
    expected = 0,
  ) {
    this.room = new kind(Math.max(16, expected));
  }

  /** Valid until the next push. */
  get values(): Values {
    return this.room.subarray(0, this.length) as Values;
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new this.kind(Math.ceil(this.length * 1.5));
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }

  /** A copy with each value in its new place. */
  moved(places: Int32Array): Values {
    const { room, length } = this;
    const values = new this.kind(length);
    for (let at = 0; at < length; at++) values[places[at]] = room[at];
    return values;
  }
}

/** The items of group `n` lie in `items` from `first[n]` to `first[n + 1]`, in ascending order. */
export interface Groups {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** Sorts the indexes of `groupOf` by their group, leaving out those with a negative one. */
export function groupIndexes(groupOf: Int32Array, groups: number): Groups {
  const first = new Int32Array(groups + 1);
  for (let index = 0; index < groupOf.length; index++) if (groupOf[index] >= 0) first[groupOf[index] + 1]++;
  for (let group = 0; group < groups; group++) first[group + 1] += first[group];
  const items = new Int32Array(first[groups]);
  const next = first.slice();
  for (let index = 0; index < groupOf.length; index++) if (groupOf[index] >= 0) items[next[groupOf[index]]++] = index;
  return { first, items };
}

export function itemsOf({ first, items }: Groups, group: number): Int32Array {
  return items.subarray(first[group], first[group + 1]);
}
