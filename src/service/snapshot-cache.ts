import { LoadedViewSet } from '../engine/view-set.js';

/** A snapshot's bytes, opened only if someone asks for answers. */
export class CachedSnapshot {
  private opened: LoadedViewSet | undefined;

  constructor(readonly bytes: Uint8Array) {}

  get viewSet(): LoadedViewSet {
    this.opened ??= LoadedViewSet.open(this.bytes);
    return this.opened;
  }
}

interface Entry {
  readonly size: number;
  readonly snapshot: Promise<CachedSnapshot | null>;
}

const MAX_SNAPSHOTS = 16;
const MAX_BYTES = 128 * 2 ** 20;

/** The snapshots used last. The very last one stays whatever its size, and requests that meet share one load. */
export class SnapshotCache {
  /** In the order of their last use. */
  private readonly entries = new Map<string, Entry>();

  async get(key: string, size: number, load: () => Promise<Uint8Array | null>): Promise<CachedSnapshot | null> {
    const entry = this.entries.get(key) ?? {
      size,
      snapshot: load().then((bytes) => bytes && new CachedSnapshot(bytes)),
    };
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
