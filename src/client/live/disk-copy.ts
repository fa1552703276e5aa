import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { LoadedViewSet } from '../../engine/view-set.js';
import { InputError } from '../../rdf/input-error.js';
import { loadSnapshot } from '../load-snapshot.js';
import type { Settings } from './options.js';
import { addressOf } from './request.js';
import { failure, type SyncError } from './sync-error.js';
import { after, type Timer } from './timing.js';

/** A partial file of this age was left by a process that died. */
const ABANDONED_MILLISECONDS = 3_600_000;

/** Views, and when they were last known to be the service's present version, in milliseconds since 1970. */
export interface DatedViews {
  readonly views: LoadedViewSet;
  readonly currentAt: number;
}

/** The name holds a digest of the service's address, so that one service's copy never stands in for another's. */
function fileName({ url, viewSet }: Settings): string {
  const digest = bytesToHex(sha256(JSON.stringify([addressOf(url), viewSet]))).slice(0, 16);
  return `${viewSet.replace(/[^A-Za-z0-9_-]/g, '_').slice(0, 60)}-${digest}.views`;
}

/** An ordinary snapshot file that trails the version in memory. Its faults are reported, and stop nothing. */
export class DiskCopy {
  // Unlike an import, this leaves nothing for a browser's bundler to resolve.
  private readonly files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  private readonly path: string;
  private unsaved: DatedViews | undefined;
  /** Set from the start of one write until the next is allowed. */
  private timer: Timer | undefined;
  private writing: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly folder: string,
    private readonly settings: Settings,
    private readonly report: (error: SyncError) => void,
  ) {
    if (!this.files) throw new InputError('UNSUPPORTED', 'There is no file system here. Leave copyDir out.');
    this.folder = process.getBuiltinModule('node:path').resolve(folder);
    this.path = `${this.folder}/${fileName(settings)}`;
  }

  async read(): Promise<DatedViews | undefined> {
    try {
      // Before the content, so that another process's write in between cannot make it look newer.
      const { mtimeMs } = await this.files.stat(this.path);
      const views = await loadSnapshot(this.path);
      if (views.name === this.settings.viewSet) return { views, currentAt: mtimeMs };
      throw new Error(`${this.path} holds the view set ${JSON.stringify(views.name)}.`);
    } catch (error) {
      const isAbsent = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!isAbsent) this.report(failure('COPY_FAILED', 'The copy on disk is not used', error));
      return undefined;
    }
  }

  /** Writes soon, or when the interval since the last write is over. */
  keep(present: DatedViews): void {
    this.unsaved = present;
    if (!this.timer && !this.closed) this.schedule(0);
  }

  /** Writes what is still unsaved. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.writing;
    await this.save();
  }

  private schedule(seconds: number): void {
    this.timer = after(seconds, () => {
      if (!this.unsaved) {
        this.timer = undefined;
        return;
      }
      this.writing = this.save().then((saved) => {
        const { copyIntervalSeconds, maxRetrySeconds } = this.settings;
        if (!this.closed) this.schedule(Math.max(copyIntervalSeconds, saved ? 0 : maxRetrySeconds));
      });
    });
  }

  private async save(): Promise<boolean> {
    const present = this.unsaved;
    this.unsaved = undefined;
    try {
      if (present) await this.write(present.views.toBytes(), new Date(present.currentAt));
      return true;
    } catch (error) {
      this.unsaved ??= present;
      this.report(failure('COPY_FAILED', `The copy ${this.path} cannot be written`, error));
      return false;
    }
  }

  /** Readers, and a start after a crash, find the old file or the whole new one. */
  private async write(bytes: Uint8Array, currentAt: Date): Promise<void> {
    const { files, folder, path } = this;
    await files.mkdir(folder, { recursive: true });
    await this.removeAbandoned();
    const partial = `${path}.${crypto.randomUUID()}.partial`;
    try {
      await files.writeFile(partial, bytes, { flag: 'wx', mode: 0o600, flush: true });
      await files.utimes(partial, currentAt, currentAt);
      await files.rename(partial, path);
    } finally {
      await files.rm(partial, { force: true });
    }
  }

  private async removeAbandoned(): Promise<void> {
    const { files, folder } = this;
    for (const name of await files.readdir(folder)) {
      const path = `${folder}/${name}`;
      if (!path.startsWith(`${this.path}.`) || !name.endsWith('.partial')) continue;
      const found = await files.stat(path).catch(() => undefined);
      if (found && Date.now() - found.mtimeMs > ABANDONED_MILLISECONDS) await files.rm(path, { force: true });
    }
  }
}
