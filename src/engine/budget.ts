import { RunState } from './expressions/run-state.js';
import { pastLimit } from './past-limit.js';

export const DEFAULT_MAX_ROWS = 10_000_000;

/** Rows that merge take time but no memory, so more may be touched than held. */
const TOUCHED_PER_HELD = 10;

/** The cap of a first attempt, and the next one's for each row that the last one touched. */
const FIRST_CAP = 64;
const CAP_PER_TOUCHED = 4;

/** About a millisecond of work. */
const ROWS_BETWEEN_CHECKS = 50_000;

interface Attempt {
  readonly cap: number;
  isCut: boolean;
}

/** Bounds the memory and the time of one evaluation. */
export class Budget {
  private rowsTouched = 0;
  private nextCheck = 0;
  private state: RunState | undefined;
  private attempt: Attempt | undefined;

  /** `check` is called now and then while the evaluation runs, and ends it by throwing. */
  constructor(
    private readonly maxRows: number,
    private readonly check?: () => void,
  ) {}

  get touched(): number {
    return this.rowsTouched;
  }

  get expressions(): RunState {
    this.state ??= new RunState(Date.now, this.check);
    return this.state;
  }

  /** Called before the rows are walked, so that a refusal costs nothing. */
  touch(rows: number): void {
    this.rowsTouched += rows;
    const limit = TOUCHED_PER_HELD * this.maxRows;
    if (this.rowsTouched > limit) throw pastLimit('The query would touch', limit, 'rows');
    if (this.check && this.rowsTouched >= this.nextCheck) {
      this.nextCheck = this.rowsTouched + ROWS_BETWEEN_CHECKS;
      this.check();
    }
  }

  /** How many of its rows a step is to give. Fewer than all only while `untilEnough` makes an attempt. */
  allow(rows: number): number {
    if (!this.attempt || rows <= this.attempt.cap) return rows;
    this.attempt.isCut = true;
    return this.attempt.cap;
  }

  /**
   * Runs `work` with its steps cut short, and again with a higher cap until the result will do or nothing was cut.
   * The caps grow with the work done, so all attempts together cost a small multiple of the last.
   */
  untilEnough<Result>(wanted: number, work: () => Result, willDo: (result: Result) => boolean): Result {
    for (let cap = Math.max(wanted, FIRST_CAP); cap < this.maxRows; ) {
      const [attempt, before] = [{ cap, isCut: false }, this.rowsTouched];
      const result = this.during(attempt, work);
      if (!attempt.isCut || willDo(result)) return result;
      cap = CAP_PER_TOUCHED * Math.max(cap, this.rowsTouched - before);
    }
    return this.uncut(work);
  }

  /** For work in which a missing row could make other rows wrong, and not just missing. */
  uncut<Result>(work: () => Result): Result {
    return this.during(undefined, work);
  }

  private during<Result>(attempt: Attempt | undefined, work: () => Result): Result {
    const outer = this.attempt;
    this.attempt = attempt;
    try {
      return work();
    } finally {
      this.attempt = outer;
    }
  }

  /** Called with the size of a result that takes memory of its own. */
  hold(rows: number): void {
    if (rows > this.maxRows) throw pastLimit('An intermediate result has', this.maxRows, 'rows');
  }
}
