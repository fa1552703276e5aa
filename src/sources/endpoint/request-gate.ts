import { setTimeout } from 'node:timers/promises';

/** Admits a limited number of requests at a time, in order of arrival, and none while the server has asked for a pause. */
export class RequestGate {
  private readonly waiting = new Set<() => void>();
  private closedUntil = 0;

  constructor(private free: number) {}

  pause(seconds: number): void {
    this.closedUntil = Math.max(this.closedUntil, performance.now() + seconds * 1000);
  }

  async pass<Result>(request: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    await this.enter(signal);
    try {
      while (performance.now() < this.closedUntil) {
        await setTimeout(Math.max(1, this.closedUntil - performance.now()), undefined, { signal });
      }
      return await request();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.free++;
    }
  }

  private async enter(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.free > 0) {
      this.free--;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => {
        this.waiting.delete(admit);
        signal.removeEventListener('abort', giveUp);
        resolve();
      };
      const giveUp = (): void => {
        this.waiting.delete(admit);
        reject(signal.reason);
      };
      this.waiting.add(admit);
      signal.addEventListener('abort', giveUp, { once: true });
    });
  }
}
