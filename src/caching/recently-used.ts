/** A cache that forgets what was used longest ago. The very last entry stays whatever its size. */
export class RecentlyUsed<Value> {
  /** In the order of their last use. */
  private readonly entries = new Map<string, { readonly key: string; readonly value: Value; readonly size: number }>();
  private size = 0;

  constructor(private readonly most: { readonly entries?: number; readonly size?: number }) {}

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    // The stored key, since an equal one may be a part of a longer string, and would keep all of that alive.
    this.entries.set(entry.key, entry);
    return entry.value;
  }

  set(key: string, value: Value, size = 0): void {
    const { entries: maxEntries = Number.POSITIVE_INFINITY, size: maxSize = Number.POSITIVE_INFINITY } = this.most;
    this.delete(key);
    for (const oldest of this.entries.keys()) {
      if (this.entries.size < maxEntries && this.size + size <= maxSize) break;
      this.delete(oldest);
    }
    this.entries.set(key, { key, value, size });
    this.size += size;
  }

  delete(key: string): void {
    this.size -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
