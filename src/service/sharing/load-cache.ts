interface Entry<Snapshot> {
  readonly size: number;
  readonly snapshot: Promise<Snapshot>;
}

const MAX_SNAPSHOTS = 16;
const MAX_BYTES = 128 * 2 ** 20;

/** The snapshots used last. The very last one stays whatever its size, and requests that meet share one load. */
export class SnapshotCache<Snapshot> {
  /** In the order of their last use. */
  private readonly entries = new Map<string, Entry<Snapshot>>();

  async get(key: string, size: number, load: () => Promise<Snapshot>): Promise<Snapshot> {
    const entry = this.entries.get(key) ?? { size, snapshot: load() };
    this.entries.delete(key);
    this.makeRoom(size);
    this.entries.set(key, entry);
    try {
      return await entry.snapshot;
    } catch (error) {
      this.entries.delete(key);
      throw error;
    }
  }

  private makeRoom(size: number): void {
    let total = [...this.entries.values()].reduce((sum, entry) => sum + entry.size, size);
    for (const [key, entry] of this.entries) {
      if (total <= MAX_BYTES && this.entries.size < MAX_SNAPSHOTS) return;
      this.entries.delete(key);
      total -= entry.size;
    }
  }
}
