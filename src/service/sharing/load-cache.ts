import { RecentlyUsed } from '../../caching/recently-used.js';

const MAX_ENTRIES = 16;
const MAX_BYTES = 128 * 2 ** 20;

/** The few large values that were used last. Requests that meet share one load, and a load that fails is not kept. */
export class LoadCache<Value> {
  private readonly loads = new RecentlyUsed<Promise<Value>>({ entries: MAX_ENTRIES, size: MAX_BYTES });

  async get(key: string, bytes: number, load: () => Promise<Value>): Promise<Value> {
    const value = this.loads.get(key) ?? load();
    this.loads.set(key, value, bytes);
    try {
      return await value;
    } catch (error) {
      this.loads.delete(key);
      throw error;
    }
  }
}
