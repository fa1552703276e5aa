import type { StopReason } from '../outcome.js';

export interface Clock {
  /** Milliseconds since any fixed moment. */
  now(): number;
  readonly signal: { readonly aborted: boolean };
}

/** Unwinds a strategy that has reached a limit. */
class LimitReached extends Error {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

const CHECKPOINTS_PER_LOOK = 16;
const PULSE_MILLISECONDS = 100;

/** The time limit, the memory allowance and cancellation of one search. */
export class Limits {
  private readonly start: number;
  private deadline: number;
  private nextPulse: number;
  private checkpoints = 0;
  private heldBytes = 0;
  /** Called about ten times a second. */
  onPulse: () => void = () => {};

  constructor(
    private readonly clock: Clock,
    timeLimitSeconds: number,
    private readonly memoryLimitBytes: number,
  ) {
    this.start = clock.now();
    this.nextPulse = this.start;
    this.deadline = this.start + timeLimitSeconds * 1000;
  }

  get seconds(): number {
    return (this.clock.now() - this.start) / 1000;
  }

  /** Until the time limit, or the end of the present attempt's share. */
  get secondsLeft(): number {
    return (this.deadline - this.clock.now()) / 1000;
  }

  /** Cheap enough for an inner loop. Throws once a limit is reached, for `attempt` to catch. */
  readonly checkpoint = (): void => {
    if (this.checkpoints++ % CHECKPOINTS_PER_LOOK === 0) this.look();
  };

  /** Notes memory that the search has taken or, if negative, given back. */
  hold(bytes: number): void {
    this.heldBytes += bytes;
  }

  /** Runs `work` for at most `share` of the time left, and tells how it ended. */
  attempt(work: () => void, share = 1): StopReason {
    const { deadline } = this;
    if (share < 1) this.deadline = deadline - (deadline - this.clock.now()) * (1 - share);
    try {
      work();
      return 'COMPLETED';
    } catch (error) {
      if (error instanceof LimitReached) return error.reason;
      throw error;
    } finally {
      this.deadline = deadline;
    }
  }

  /** A checkpoint that never passes without looking. */
  look(): void {
    const now = this.clock.now();
    if (now >= this.nextPulse) {
      this.nextPulse = now + PULSE_MILLISECONDS;
      this.onPulse();
    }
    if (this.clock.signal.aborted) throw new LimitReached('CANCELLED');
    if (now >= this.deadline) throw new LimitReached('TIME_LIMIT');
    if (this.heldBytes > this.memoryLimitBytes) throw new LimitReached('MEMORY_LIMIT');
  }
}
