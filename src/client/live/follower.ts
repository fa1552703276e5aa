import type { LoadedViewSet } from '../../engine/view-set.js';
import type { DatedViews } from './disk-copy.js';
import { downloadUrl } from './download-url.js';
import { Listeners } from './listeners.js';
import type { Settings } from './options.js';
import { addressOf } from './request.js';
import { type Announcement, Subscription } from './subscription.js';
import { failure, SyncError } from './sync-error.js';
import { pause, retrySeconds } from './timing.js';
import { type NewVersion, Updater } from './update.js';

export type ConnectionState = 'connecting' | 'live' | 'behind' | 'offline' | 'closed';

/** Only a connection that was live this long starts the back-off anew, so that a flapping one is not hammered. */
const STEADY_MILLISECONDS = 1000;

/** Keeps views at the service's present version, over one connection after another. */
export class Follower {
  state: ConnectionState = 'connecting';
  views: LoadedViewSet | undefined;
  announced: Announcement | undefined;
  /** Attempts that failed in a row. */
  failures = 0;
  lastError: { readonly error: SyncError; readonly at: number } | undefined;
  /** Nobody is left to tell of an error listener's own fault. */
  readonly errors = new Listeners<SyncError>(() => undefined);
  readonly versions = new Listeners<NewVersion>((fault) =>
    this.report(failure('LISTENER_FAILED', 'A listener failed', fault)),
  );
  /** Told of each change of `state` or `announced`, and of each failed attempt. */
  readonly progress = new Listeners<void>(() => undefined);
  private confirmedAt = 0;
  private announcedAt = 0;
  private liveSince: number | undefined;
  private subscription: Subscription | undefined;
  private running: Promise<void> | undefined;
  private readonly closing = new AbortController();
  private readonly updater: Updater;

  constructor(private readonly settings: Settings) {
    const adopt = (views: LoadedViewSet, news: NewVersion): void => {
      this.views = views;
      this.confirmedAt = this.announcedAt;
      if (!this.subscription?.hasNews) this.state = 'live';
      this.versions.tell(news);
    };
    this.updater = new Updater(settings, this.closing.signal, adopt, (error) => this.report(error));
  }

  /** When the views were last known to be the service's present version, in milliseconds since 1970. */
  get currentAt(): number {
    return this.state === 'live' ? Date.now() : this.confirmedAt;
  }

  start(copy?: DatedViews): void {
    this.views = copy?.views;
    this.confirmedAt = copy?.currentAt ?? 0;
    this.running = this.run();
  }

  report(error: SyncError): void {
    this.lastError = { error, at: Date.now() };
    this.errors.tell(error);
  }

  async close(): Promise<void> {
    this.confirmedAt = this.currentAt;
    this.state = 'closed';
    this.closing.abort();
    this.subscription?.end();
    await this.running;
    this.views = undefined;
  }

  private async run(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const fault = await this.follow();
      if (signal.aborted) return;
      const wasSteady = this.liveSince !== undefined && performance.now() - this.liveSince >= STEADY_MILLISECONDS;
      this.failures = wasSteady ? 1 : this.failures + 1;
      this.liveSince = undefined;
      this.state = 'offline';
      this.report(fault);
      this.progress.tell();
      const backOff = retrySeconds(this.failures, this.settings.maxRetrySeconds, Math.random());
      await pause((fault.retryAfterSeconds ?? 0) + backOff, signal);
    }
  }

  /** Follows one connection, and returns what ended it. */
  private async follow(): Promise<SyncError> {
    const subscription = new Subscription(this.settings);
    this.subscription = subscription;
    try {
      for (;;) await this.catchUp(await subscription.next(), subscription);
    } catch (error) {
      if (this.state === 'live') this.confirmedAt = subscription.heardAt;
      return error instanceof SyncError ? error : failure('BAD_REPLY', addressOf(this.settings.url), error);
    } finally {
      subscription.end();
    }
  }

  private async catchUp(announcement: Announcement, subscription: Subscription): Promise<void> {
    const { stamp, snapshotUrl, changesUrl } = announcement;
    this.note(announcement, subscription.heardAt);
    if (!stamp || !snapshotUrl || stamp !== this.updater.stampOf(this.views)) {
      this.enter('behind');
      if (!stamp || !snapshotUrl) return;
      if (!(await this.updater.update(this.views, { stamp, snapshotUrl, changesUrl }))) {
        // A version may be removed before it is fetched. Its successor is then the one to get.
        if (subscription.hasNews) return;
        throw new SyncError(
          'BAD_DOWNLOAD',
          `There is no snapshot at ${addressOf(downloadUrl(snapshotUrl, this.settings))}.`,
        );
      }
    }
    this.liveSince ??= performance.now();
    this.confirmedAt = this.announcedAt;
    this.enter(subscription.hasNews ? 'behind' : 'live');
  }

  private note(announcement: Announcement, heardAt: number): void {
    this.closing.signal.throwIfAborted();
    const isNewFailure = announcement.error && announcement.error !== this.announced?.error;
    this.announced = announcement;
    this.announcedAt = heardAt;
    if (!isNewFailure) return;
    const name = JSON.stringify(this.settings.viewSet);
    this.report(new SyncError('BUILD_FAILED', `The build of the view set ${name} failed: ${announcement.error}`));
  }

  private enter(state: ConnectionState): void {
    this.closing.signal.throwIfAborted();
    this.confirmedAt = this.currentAt;
    this.state = state;
    this.progress.tell();
  }
}
