/** What an entry takes besides its texts. */
const OVERHEAD_CHARACTERS = 200;

/** A cache of JSON data by text. Past its size, it forgets what was used longest ago. */
export class RecentTexts<Value> {
  private readonly entries = new Map<string, { readonly value: Value; readonly size: number }>();
  private size = 0;

  constructor(private readonly maxCharacters: number) {}

  get(text: string): Value | undefined {
    const entry = this.entries.get(text);
    if (!entry) return undefined;
    this.entries.delete(text);
    this.entries.set(text, entry);
    return entry.value;
  }

  set(text: string, value: Value): void {
    const size = OVERHEAD_CHARACTERS + text.length + JSON.stringify(value).length;
    // One large entry must not push out all the others.
    if (size > this.maxCharacters / 16 || this.entries.has(text)) return;
    // A part of a longer string would keep all of that alive.
    this.entries.set(structuredClone(text), { value, size });
    this.size += size;
    for (const [oldest, entry] of this.entries) {
      if (this.size <= this.maxCharacters) break;
      this.entries.delete(oldest);
      this.size -= entry.size;
    }
  }
}
