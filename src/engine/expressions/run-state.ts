import type { Term } from '../../rdf/term.js';
import { pastLimit } from '../past-limit.js';

const MAX_SECONDS = 10;
const MAX_STRING_LENGTH = 10_000_000;
const MAX_CHARACTERS_KEPT = 250_000_000;
const STEPS_BETWEEN_CLOCK_READINGS = 1_000_000;

/** What the expressions of one evaluation of a query share. */
export class RunState {
  private moment: number | undefined;
  private deadline: number | undefined;
  private steps = 0;
  private charactersKept = 0;
  private blankCount = 0;
  private blankStem: string | undefined;
  private labelled: Map<string, Term> | undefined;

  /** The clock gives milliseconds since 1970. `check` is called whenever it is read, and may throw. */
  constructor(
    private readonly clock: () => number = Date.now,
    private readonly check?: () => void,
  ) {}

  get now(): number {
    this.moment ??= this.clock();
    return this.moment;
  }

  /** The stem is random, so that the node differs from those of the data and of other answers. */
  freshBlank(): Term {
    this.blankStem ??= `_:n${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}_`;
    return this.blankStem + this.blankCount++;
  }

  /** BNODE with an argument: one node for each solution and label. */
  labelledBlank(row: number, label: string): Term {
    const key = `${row} ${label}`;
    this.labelled ??= new Map();
    const blank = this.labelled.get(key) ?? this.freshBlank();
    this.labelled.set(key, blank);
    return blank;
  }

  /** To be called when row numbers start to stand for other solutions, but not between two BINDs over the same rows. */
  nextSolutions(): void {
    this.labelled = undefined;
  }

  /** Announces work on text, at its worst. The estimate only decides when the clock is read. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps < STEPS_BETWEEN_CLOCK_READINGS) return;
    this.steps = 0;
    this.check?.();
    const time = this.clock();
    this.deadline ??= time + MAX_SECONDS * 1000;
    if (time > this.deadline) throw pastLimit("The query's expressions take", MAX_SECONDS, 'seconds');
  }

  /** Announces a computed term that outlives its expression. */
  keep(term: Term): Term {
    this.charactersKept += term.length;
    if (this.charactersKept > MAX_CHARACTERS_KEPT)
      throw pastLimit("The query's computed values have", MAX_CHARACTERS_KEPT, 'characters');
    return term;
  }
}

/** Called before a string of that length is made. */
export function checkLength(length: number): void {
  if (length > MAX_STRING_LENGTH) throw pastLimit('A computed string would have', MAX_STRING_LENGTH, 'characters');
}
