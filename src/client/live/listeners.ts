export type Listener<Event> = (event: Event) => unknown;

/** A listener that throws or rejects stops neither the others nor the caller. */
export class Listeners<Event> {
  private readonly all = new Set<Listener<Event>>();

  constructor(private readonly onFault: (fault: unknown) => void) {}

  /** Returns the function that removes it. */
  add(listener: Listener<Event>): () => void {
    this.all.add(listener);
    return () => void this.all.delete(listener);
  }

  tell(event: Event): void {
    for (const listener of [...this.all]) (async () => listener(event))().catch(this.onFault);
  }
}
