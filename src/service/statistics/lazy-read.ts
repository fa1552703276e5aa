import type { Source, SourceReader } from '../../sources/source.js';

/** A read that begins only if its reader is asked for, since beginning may scan a table or saturate a store. */
export class LazyRead {
  private reader: Promise<SourceReader> | undefined;
  private reading: Promise<void> | undefined;
  private release = (): void => undefined;
  private readonly released = new Promise<void>((resolve) => {
    this.release = resolve;
  });

  constructor(
    private readonly source: Source,
    private readonly signal: AbortSignal,
  ) {}

  /** Undefined if nobody has asked for it. */
  get opened(): Promise<SourceReader> | undefined {
    return this.reader;
  }

  open(): Promise<SourceReader> {
    this.reader ??= new Promise((resolve, reject) => {
      const hold = (reader: SourceReader): Promise<void> => {
        resolve(reader);
        return this.released;
      };
      this.reading = this.source.read(hold, this.signal).catch(reject);
    });
    return this.reader;
  }

  async close(): Promise<void> {
    this.release();
    await this.reading;
  }
}
