/** Callers that ask for the same work while it is under way all wait for one run of it. */
export class SharedWork {
  private readonly running = new Map<string, Promise<void>>();

  share(key: string, work: () => Promise<void>): Promise<void> {
    const run = this.running.get(key) ?? work().finally(() => this.running.delete(key));
    this.running.set(key, run);
    return run;
  }
}
