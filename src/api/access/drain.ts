import { setMaxListeners } from 'node:events';

/** The work that a server lets finish before it closes. */
export class Drain {
  private readonly beginning = new AbortController();
  private readonly ending = new AbortController();
  private readonly underWay = new Set<Promise<unknown>>();
  /** Aborted when the server starts to close. */
  readonly begun = this.beginning.signal;
  readonly ended = this.ending.signal;

  constructor() {
    // Every subscription listens.
    setMaxListeners(0, this.begun);
  }

  /** `work` must not reject. */
  waitFor(work: Promise<unknown>): void {
    this.underWay.add(work);
    void work.then(() => this.underWay.delete(work));
  }

  /** Acts when the server starts to close, or at once if it has. */
  onBegin(act: () => void, until: AbortSignal): void {
    if (until.aborted) return;
    this.begun.addEventListener('abort', act);
    until.addEventListener('abort', () => this.begun.removeEventListener('abort', act));
    if (this.begun.aborted) act();
  }

  /** Whether all that was under way has ended in time. */
  async run(seconds: number): Promise<boolean> {
    this.beginning.abort();
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, seconds * 1000, false);
    });
    const inTime = await Promise.race([Promise.all(this.underWay).then(() => true), deadline]);
    clearTimeout(timer);
    this.ending.abort();
    return inTime;
  }
}
