import { RecentlyUsed } from '../service/sharing/recently-used.js';

/** What an entry takes besides its texts. */
const OVERHEAD_CHARACTERS = 200;

/** A cache of JSON data by text. Past its size, it forgets what was used longest ago. */
export class RecentTexts<Value> {
  private readonly values: RecentlyUsed<Value>;

  constructor(private readonly maxCharacters: number) {
    this.values = new RecentlyUsed({ size: maxCharacters });
  }

  get(text: string): Value | undefined {
    return this.values.get(text);
  }

  set(text: string, value: Value): void {
    const size = OVERHEAD_CHARACTERS + text.length + JSON.stringify(value).length;
    // One large entry must not push out all the others.
    if (size > this.maxCharacters / 16) return;
    // A part of a longer string would keep all of that alive.
    this.values.set(structuredClone(text), value, size);
  }
}
