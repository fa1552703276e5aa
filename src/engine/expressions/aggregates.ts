import type { Aggregate, AggregateName } from '../../query/algebra/expression.js';
import { literal, type Term } from '../../rdf/term.js';
import { add, divide, integer, multiply, type Numeric } from './numeric.js';
import { compareSortKeys, type SortKey, sortKey } from './order.js';
import { checkLength, type RunState } from './run-state.js';
import { isNumeric, lexicalForm, parseValue, termOf } from './value.js';

/** A set function of Section 18.5.1 over one group. Undefined stands for an error or an unbound value. */
export interface Accumulator {
  add(term: Term | undefined, multiplicity: number): void;
  result(): Term | undefined;
}

class Count implements Accumulator {
  private count = 0;
  /** What a double could not hold exactly. */
  private carried = 0n;

  add(term: Term | undefined, multiplicity: number): void {
    if (term === undefined) return;
    if (this.count + multiplicity > Number.MAX_SAFE_INTEGER) this.carried += BigInt(multiplicity);
    else this.count += multiplicity;
  }

  result(): Term {
    return termOf(integer(this.carried + BigInt(this.count)));
  }
}

class Sum implements Accumulator {
  protected sum: Numeric | undefined = integer(0);

  add(term: Term | undefined, multiplicity: number): void {
    if (this.sum === undefined) return;
    const value = term === undefined ? undefined : parseValue(term);
    const number = value && isNumeric(value) ? value : undefined;
    const addend = number && multiplicity > 1 ? multiply(number, integer(multiplicity)) : number;
    this.sum = addend && add(this.sum, addend);
  }

  result(): Term | undefined {
    return this.sum && termOf(this.sum);
  }
}

class Average extends Sum {
  private count = 0n;

  override add(term: Term | undefined, multiplicity: number): void {
    super.add(term, multiplicity);
    this.count += BigInt(multiplicity);
  }

  override result(): Term | undefined {
    const average = this.sum && this.count > 0n ? divide(this.sum, integer(this.count)) : this.sum;
    return average && termOf(average);
  }
}

class Extreme implements Accumulator {
  private best: { readonly term: Term; readonly key: SortKey } | undefined;
  private failed = false;

  constructor(private readonly direction: 1 | -1) {}

  add(term: Term | undefined): void {
    if (term === undefined) this.failed = true;
    if (term === undefined || this.failed) return;
    const key = sortKey(term);
    const gain = this.best ? this.direction * compareSortKeys(key, this.best.key) : 1;
    // The spelling breaks ties, so that the order of the rows does not show.
    if (gain > 0 || (gain === 0 && this.best && term < this.best.term)) this.best = { term, key };
  }

  result(): Term | undefined {
    return this.failed ? undefined : this.best?.term;
  }
}

class Sample implements Accumulator {
  private sample: Term | undefined;

  add(term: Term | undefined): void {
    this.sample ??= term;
  }

  result(): Term | undefined {
    return this.sample;
  }
}

class GroupConcat implements Accumulator {
  /** Each item has the separator before it. */
  private text: string | undefined = '';

  constructor(
    private readonly separator: string,
    private readonly run: RunState,
  ) {}

  add(term: Term | undefined, multiplicity: number): void {
    const item = term === undefined ? undefined : lexicalForm(parseValue(term));
    if (item === undefined || this.text === undefined) {
      this.text = undefined;
      return;
    }
    checkLength(this.text.length + (this.separator.length + item.length) * multiplicity);
    this.text += (this.separator + item).repeat(multiplicity);
  }

  result(): Term | undefined {
    return this.text === undefined ? undefined : this.run.keep(literal(this.text.slice(this.separator.length)));
  }
}

class Distinct implements Accumulator {
  private readonly seen = new Set<Term | undefined>();

  constructor(private readonly inner: Accumulator) {}

  add(term: Term | undefined): void {
    if (this.seen.has(term)) return;
    this.seen.add(term);
    this.inner.add(term, 1);
  }

  result(): Term | undefined {
    return this.inner.result();
  }
}

const SET_FUNCTIONS: Readonly<Record<AggregateName, (aggregate: Aggregate, run: RunState) => Accumulator>> = {
  count: () => new Count(),
  sum: () => new Sum(),
  avg: () => new Average(),
  min: () => new Extreme(-1),
  max: () => new Extreme(1),
  sample: () => new Sample(),
  group_concat: ({ separator = ' ' }, run) => new GroupConcat(separator, run),
};

/**
 * COUNT and SAMPLE pass over errors; one error makes any other aggregate an error.
 * For `COUNT(*)` add any string, and for `COUNT(DISTINCT *)` one that identifies the solution.
 */
export function createAccumulator(aggregate: Aggregate, run: RunState): Accumulator {
  const accumulator = SET_FUNCTIONS[aggregate.name](aggregate, run);
  return aggregate.distinct ? new Distinct(accumulator) : accumulator;
}
