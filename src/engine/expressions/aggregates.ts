import type { Aggregate, AggregateName } from '../../query/algebra/expression.js';
import { literal, type Term } from '../../rdf/term.js';
import { add, divide, integer, multiply, type Numeric } from './numeric.js';
import { compareSortKeys, type SortKey, sortKeyOfValue } from './order.js';
import { checkLength, type RunState } from './run-state.js';
import { isNumeric, lexicalForm, parseValue, termOf, type Value } from './value.js';

/** A term or its value. Undefined stands for an error or an unbound variable. */
export type Aggregated = Term | Value | undefined;

function asValue(item: Aggregated): Value | undefined {
  return typeof item === 'string' ? parseValue(item) : item;
}

function asTerm(item: Aggregated): Term | undefined {
  return typeof item === 'object' ? termOf(item) : item;
}

/** A set function of Section 18.5.1 over one group. */
export interface Accumulator {
  add(item: Aggregated, multiplicity: number): void;
  result(): Term | undefined;
}

class Count implements Accumulator {
  private count = 0;
  /** What a double could not hold exactly. */
  private carried = 0n;

  add(item: Aggregated, multiplicity: number): void {
    if (item === undefined) return;
    if (this.count + multiplicity > Number.MAX_SAFE_INTEGER) this.carried += BigInt(multiplicity);
    else this.count += multiplicity;
  }

  result(): Term {
    return termOf(integer(this.carried + BigInt(this.count)));
  }
}

class Sum implements Accumulator {
  protected sum: Numeric | undefined = integer(0);

  add(item: Aggregated, multiplicity: number): void {
    if (this.sum === undefined) return;
    const value = asValue(item);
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

  override add(item: Aggregated, multiplicity: number): void {
    super.add(item, multiplicity);
    this.count += BigInt(multiplicity);
  }

  override result(): Term | undefined {
    const average = this.sum && this.count > 0n ? divide(this.sum, integer(this.count)) : this.sum;
    return average && termOf(average);
  }
}

class Extreme implements Accumulator {
  private best: { readonly value: Value; readonly key: SortKey } | undefined;
  private failed = false;

  constructor(
    private readonly direction: 1 | -1,
    private readonly run: RunState,
  ) {}

  add(item: Aggregated): void {
    const value = asValue(item);
    if (value === undefined) this.failed = true;
    if (value === undefined || this.failed) return;
    const key = sortKeyOfValue(value);
    const gain = this.best ? this.direction * compareSortKeys(key, this.best.key) : 1;
    // The spelling breaks ties, so that the order of the rows does not show.
    if (gain > 0 || (gain === 0 && this.best && termOf(value) < termOf(this.best.value))) this.best = { value, key };
  }

  result(): Term | undefined {
    if (this.failed || !this.best) return undefined;
    return this.best.value.term ?? this.run.keep(termOf(this.best.value));
  }
}

class Sample implements Accumulator {
  private sample: Term | undefined;

  add(item: Aggregated): void {
    this.sample ??= asTerm(item);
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

  add(item: Aggregated, multiplicity: number): void {
    const value = asValue(item);
    const part = value && lexicalForm(value);
    if (part === undefined || this.text === undefined) {
      this.text = undefined;
      return;
    }
    checkLength(this.text.length + (this.separator.length + part.length) * multiplicity);
    this.text += (this.separator + part).repeat(multiplicity);
  }

  result(): Term | undefined {
    return this.text === undefined ? undefined : this.run.keep(literal(this.text.slice(this.separator.length)));
  }
}

class Distinct implements Accumulator {
  private readonly seen = new Set<Term | undefined>();

  constructor(private readonly inner: Accumulator) {}

  add(item: Aggregated): void {
    const term = asTerm(item);
    if (this.seen.has(term)) return;
    this.seen.add(term);
    this.inner.add(item, 1);
  }

  result(): Term | undefined {
    return this.inner.result();
  }
}

const SET_FUNCTIONS: Readonly<Record<AggregateName, (aggregate: Aggregate, run: RunState) => Accumulator>> = {
  count: () => new Count(),
  sum: () => new Sum(),
  avg: () => new Average(),
  min: (_, run) => new Extreme(-1, run),
  max: (_, run) => new Extreme(1, run),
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
