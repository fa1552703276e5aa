import { hash, randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withCapacity } from '../../engine/rows/growth.js';
import { RowSet } from '../../engine/rows/row-set.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import type { RowBatch } from '../source.js';

export interface CountedRow {
  readonly terms: readonly Term[];
  readonly count: number;
}

/** With 96 bits, two of a billion rows share a fingerprint less than once in 10^11 builds. */
const FINGERPRINT_WORDS = 3;

/** The file has no name, so nothing is left behind however the process ends. */
async function scratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `viewsmith-rows-${randomUUID()}`);
  const file = await open(path, 'ax+', 0o600);
  await unlink(path);
  return file;
}

/**
 * Holds a view's pages until they are known to be complete. Rows that come out equal are merged, and their counts
 * added. Memory holds the last page, and a fingerprint and a count for each row; the other pages are on disk.
 */
export class RowSpool {
  /** Before merging. */
  received = 0;
  pages = 0;
  private readonly fingerprints = new RowSet(FINGERPRINT_WORDS);
  private counts = new Float64Array(8);
  private lastPage: (readonly Term[])[] = [];
  private file?: FileHandle;
  private readonly storedBytes: number[] = [];

  get merged(): number {
    return this.received - this.fingerprints.size;
  }

  /** Whether the page holds no row of an earlier one. */
  async add(page: readonly CountedRow[]): Promise<boolean> {
    await this.storeLastPage();
    const earlier = this.fingerprints.size;
    const fingerprint = new Int32Array(FINGERPRINT_WORDS);
    let isAllNew = true;
    for (const { terms, count } of page) {
      const digest = hash('sha256', terms.join(' '), 'buffer');
      for (let word = 0; word < FINGERPRINT_WORDS; word++) fingerprint[word] = digest.readInt32LE(4 * word);
      const row = this.fingerprints.add(fingerprint);
      if (row < earlier) isAllNew = false;
      if (row === earlier + this.lastPage.length) this.lastPage.push(terms);
      if (row === this.counts.length) this.counts = withCapacity(this.counts, row + 1);
      this.counts[row] += count;
      if (!Number.isSafeInteger(this.counts[row])) {
        const advice = 'Use SELECT DISTINCT, or select more variables.';
        throw new InputError('LIMIT_EXCEEDED', `A row occurs 2^53 times or more, so its count is not exact. ${advice}`);
      }
    }
    this.received += page.length;
    this.pages++;
    return isAllNew;
  }

  async *batches(view: number, counted: boolean): AsyncGenerator<RowBatch> {
    let first = 0;
    for await (const rows of this.allPages()) {
      if (rows.length === 0) continue;
      yield counted ? { view, rows, counts: [...this.counts.subarray(first, first + rows.length)] } : { view, rows };
      first += rows.length;
    }
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private async storeLastPage(): Promise<void> {
    if (this.lastPage.length === 0) return;
    this.file ??= await scratchFile();
    const bytes = Buffer.from(JSON.stringify(this.lastPage));
    await this.file.appendFile(bytes);
    this.storedBytes.push(bytes.length);
    this.lastPage = [];
  }

  private async *allPages(): AsyncGenerator<RowBatch['rows']> {
    let position = 0;
    for (const length of this.storedBytes) {
      const bytes = Buffer.alloc(length);
      await this.file?.read(bytes, 0, length, position);
      position += length;
      yield JSON.parse(bytes.toString());
    }
    yield this.lastPage;
  }
}
