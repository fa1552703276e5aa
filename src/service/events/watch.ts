export interface Revised {
  readonly revision: number;
}

/** The side of a watch that is given the states. */
export interface Receiver<State> {
  offer(state: State): void;
  /** A state that has been offered can still be read. */
  end(): void;
}

type Waiter<State> = (result: IteratorResult<State, undefined>) => void;

const DONE = { done: true, value: undefined } as const;

/**
 * One subscriber's view of a record. A reader that falls behind gets the latest state and skips those between.
 * It is no async generator, whose `return` would wait behind a pending `next`.
 */
export class Watch<State extends Revised> implements AsyncIterableIterator<State, undefined>, Receiver<State> {
  private readonly waiters: Waiter<State>[] = [];
  private unread: State | undefined;
  private revision: number | undefined;
  private started = false;
  private ended = false;

  /** `start` is called at the first `next`, so a watch that is dropped unread holds nothing. */
  constructor(
    private readonly start: () => void,
    private readonly stop: () => void,
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<State, undefined>> {
    const value = this.unread;
    this.unread = undefined;
    if (value) return Promise.resolve({ done: false, value });
    if (this.ended) return Promise.resolve(DONE);
    return new Promise((resolve) => {
      this.waiters.push(resolve);
      if (this.started) return;
      this.started = true;
      this.start();
    });
  }

  return(): Promise<IteratorResult<State, undefined>> {
    this.unread = undefined;
    this.end();
    return Promise.resolve(DONE);
  }

  offer(state: State): void {
    if (state.revision === this.revision) return;
    this.revision = state.revision;
    const waiter = this.waiters.shift();
    if (waiter) waiter({ done: false, value: state });
    else this.unread = state;
  }

  end(): void {
    this.ended = true;
    this.stop();
    for (const waiter of this.waiters.splice(0)) waiter(DONE);
  }
}
