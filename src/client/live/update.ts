import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { readChanges } from '../../engine/format/changes.js';
import { LoadedViewSet } from '../../engine/view-set.js';
import { collectSnapshot } from '../collect-snapshot.js';
import { downloadUrl } from './download-url.js';
import type { Settings } from './options.js';
import { addressOf, type Reply, readAtMost, refusal, request } from './request.js';
import { failure, SyncError } from './sync-error.js';

/** Beyond this a snapshot is the cheaper way, in memory above all. */
const MAX_CHANGES_BYTES = 64 * 2 ** 20;

/** So that a moment's fault of the network does not send every client for the whole snapshot. */
const CHANGES_ATTEMPTS = 3;

/** A version that the service has announced. */
export interface Target {
  readonly stamp: string;
  readonly snapshotUrl: string;
  readonly changesUrl?: string | null;
}

export interface NewVersion {
  readonly version: string;
  readonly via: 'changes' | 'snapshot';
  /** The size of what was fetched, unpacked. */
  readonly bytes: number;
}

/** Takes over in the same tick in which the views changed. */
type Adopt = (views: LoadedViewSet, news: NewVersion) => void;

/** Brings views to an announced version. Whatever fails, the views that are held stay as they were. */
export class Updater {
  /** The last snapshot that arrived damaged. A cache may hold it so, and is asked to fetch it anew. */
  private suspect: string | undefined;
  /** Requests for changes that did not get through, since the last one that did. */
  private changesMissed = 0;
  /** A file that holds no stamp is announced by its SHA-256. */
  private readonly digests = new WeakMap<LoadedViewSet, string>();

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
    private readonly adopt: Adopt,
    private readonly report: (error: SyncError) => void,
  ) {}

  stampOf(views: LoadedViewSet | undefined): string | undefined {
    return views && (views.stamp ?? this.digests.get(views));
  }

  /** False if the version is no longer there. */
  async update(views: LoadedViewSet | undefined, target: Target): Promise<boolean> {
    try {
      if (views && (await this.applyChanges(views, target))) return true;
    } catch (error) {
      this.signal.throwIfAborted();
      if (!(error instanceof SyncError)) throw error;
      // The snapshot would be refused as well.
      if (error.retryAfterSeconds !== undefined) throw error;
      if (error.code === 'UNREACHABLE' && ++this.changesMissed < CHANGES_ATTEMPTS) throw error;
      this.report(error);
    }
    return this.openSnapshot(target);
  }

  /** False if the service has no changes that lead from these views to the target. */
  private async applyChanges(views: LoadedViewSet, { stamp, changesUrl }: Target): Promise<boolean> {
    if (!views.stamp || !changesUrl) return false;
    const url = downloadUrl(changesUrl, this.settings);
    url.searchParams.set('since', views.stamp);
    return this.download(url, 'default', async (reply) => {
      const bytes = await readAtMost(reply, MAX_CHANGES_BYTES);
      if (!bytes) return false;
      const changes = readChanges(bytes);
      if (changes.to.stamp !== stamp)
        throw new Error(`They lead to version ${changes.to.version}, not the announced one.`);
      this.signal.throwIfAborted();
      views.apply(changes);
      this.changesMissed = 0;
      this.adopt(views, { version: views.version, via: 'changes', bytes: bytes.length });
      return true;
    });
  }

  private openSnapshot({ stamp, snapshotUrl }: Target): Promise<boolean> {
    const url = downloadUrl(snapshotUrl, this.settings);
    const cache = this.suspect === stamp ? 'reload' : 'default';
    return this.download(url, cache, async ({ body }) => {
      try {
        const bytes = await collectSnapshot(body);
        const views = LoadedViewSet.open(bytes);
        if (!views.stamp) this.digests.set(views, bytesToHex(sha256(bytes)));
        if (this.stampOf(views) !== stamp) throw new Error(`It holds version ${views.version}, not the announced one.`);
        this.signal.throwIfAborted();
        this.adopt(views, { version: views.version, via: 'snapshot', bytes: bytes.length });
        return true;
      } catch (error) {
        this.suspect = stamp;
        throw error;
      }
    });
  }

  /** False if there is nothing at the URL. */
  private async download(url: URL, cache: RequestCache, use: (reply: Reply) => Promise<boolean>): Promise<boolean> {
    const reply = await request(this.settings, url, { cache, signal: this.signal });
    if (reply.status !== 200) {
      const error = await refusal(this.settings, url, reply);
      if (reply.status === 404) return false;
      throw error;
    }
    try {
      return await use(reply);
    } catch (error) {
      throw error instanceof SyncError ? error : failure('BAD_DOWNLOAD', addressOf(url), error);
    }
  }
}
