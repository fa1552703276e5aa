import { InputError } from '../rdf/input-error.js';
import { RunState } from './expressions/run-state.js';

export const DEFAULT_MAX_ROWS = 10_000_000;

/** Rows that merge take time but no memory, so more may be touched than held. */
const TOUCHED_PER_HELD = 10;

export function tooMany(what: string, limit: number): InputError {
  return new InputError('LIMIT_EXCEEDED', `${what} more than the limit of ${limit.toLocaleString('en-US')} rows.`);
}

/** Bounds the memory and the time of one evaluation. */
export class Budget {
  private rowsTouched = 0;
  private state: RunState | undefined;

  constructor(private readonly maxRows: number) {}

  get touched(): number {
    return this.rowsTouched;
  }

  get expressions(): RunState {
    this.state ??= new RunState();
    return this.state;
  }

  /** Called before the rows are walked, so that a refusal costs nothing. */
  touch(rows: number): void {
    this.rowsTouched += rows;
    const limit = TOUCHED_PER_HELD * this.maxRows;
    if (this.rowsTouched > limit) throw tooMany('The query would touch', limit);
  }

  /** Called with the size of a result that takes memory of its own. */
  hold(rows: number): void {
    if (rows > this.maxRows) throw tooMany('An intermediate result has', this.maxRows);
  }
}
