import type { LoadedViewSet } from '../engine/view-set.js';
import { InputError } from '../rdf/input-error.js';
import { DiskCopy } from './live/disk-copy.js';
import { firstVersion } from './live/first-version.js';
import { type ConnectionState, Follower } from './live/follower.js';
import type { Listener } from './live/listeners.js';
import { type ConnectOptions, settingsOf } from './live/options.js';
import type { SyncError, SyncErrorCode } from './live/sync-error.js';
import type { NewVersion } from './live/update.js';
import type { AnyQueries, Described } from './query-types.js';
import { HeldViewSet, type ViewSet } from './view-set.js';

/** Plain data, fit for a health route. Times are in ISO 8601. */
export interface Status {
  readonly state: ConnectionState;
  readonly version: string;
  readonly builtAt: string | null;
  /** Since the service made this version. It grows while the data stands still, however good the connection. */
  readonly ageSeconds: number | null;
  /** Since this version was last known to be the service's present one: 0 while `live`. */
  readonly staleSeconds: number;
  /** Why the service's latest build failed, if it did when last heard from. */
  readonly buildError: string | null;
  /** It stays after the fault is over. */
  readonly lastError: { readonly code: SyncErrorCode; readonly message: string; readonly at: string } | null;
}

/** A view set that follows the service. Its version changes only between two ticks of the event loop. */
export interface LiveViewSet<Queries extends Described<Queries> = AnyQueries> extends ViewSet<Queries> {
  status(): Status;
  /** Called once a new version answers. Returns the function that removes the listener. */
  on(event: 'version', listener: Listener<NewVersion>): () => void;
  /** Called for each fault. The client goes on by itself. */
  on(event: 'error', listener: Listener<SyncError>): () => void;
  /** Ends the connection, brings the copy on disk up to date, and lets go of the views. */
  close(): Promise<void>;
}

function secondsSince(milliseconds: number): number {
  return Math.max(0, Math.round(Date.now() - milliseconds)) / 1000;
}

export class FollowedViewSet extends HeldViewSet implements LiveViewSet {
  private closed: Promise<void> | undefined;

  constructor(
    private readonly follower: Follower,
    private readonly stop: () => Promise<void>,
  ) {
    super(follower.views as LoadedViewSet);
    follower.versions.add(() => this.hold(follower.views as LoadedViewSet));
  }

  status(): Status {
    const { version, builtAt = null, follower } = this;
    const { state, lastError: last } = follower;
    return {
      state,
      version,
      builtAt,
      ageSeconds: builtAt ? secondsSince(Date.parse(builtAt)) : null,
      staleSeconds: state === 'live' ? 0 : secondsSince(follower.currentAt),
      buildError: follower.announced?.error ?? null,
      lastError: last
        ? { code: last.error.code, message: last.error.message, at: new Date(last.at).toISOString() }
        : null,
    };
  }

  on(event: 'version', listener: Listener<NewVersion>): () => void;
  on(event: 'error', listener: Listener<SyncError>): () => void;
  on(event: string, listener: Listener<NewVersion> | Listener<SyncError>): () => void {
    if (event === 'version') return this.follower.versions.add(listener as Listener<NewVersion>);
    if (event === 'error') return this.follower.errors.add(listener as Listener<SyncError>);
    throw new InputError('INVALID_VALUE', `There is no event ${JSON.stringify(event)}, only "version" and "error".`);
  }

  protected override release(): Promise<void> {
    this.closed ??= Promise.all([this.stop(), super.release()]).then(() => undefined);
    return this.closed;
  }
}

/** `connect`, for this package's own use: the result also has the present version, as `loaded`. */
export async function followViewSet(options: ConnectOptions): Promise<FollowedViewSet> {
  const settings = settingsOf(options);
  const { signal, onError } = options;
  signal?.throwIfAborted();
  const follower = new Follower(settings);
  if (onError) follower.errors.add(onError);
  const copy = settings.copyDir
    ? new DiskCopy(settings.copyDir, settings, (error) => follower.report(error))
    : undefined;
  follower.versions.add(() => copy?.keep({ views: follower.views as LoadedViewSet, currentAt: follower.currentAt }));
  const stop = async (): Promise<void> => {
    await follower.close();
    await copy?.close();
  };
  follower.start(await copy?.read());
  try {
    await firstVersion(follower, settings, signal);
  } catch (error) {
    await stop();
    throw error;
  }
  return new FollowedViewSet(follower, stop);
}

/** Fetches a view set and keeps it at the service's present version. Resolves once it can answer. */
export async function connect<Queries extends Described<Queries> = AnyQueries>(
  options: ConnectOptions,
): Promise<LiveViewSet<Queries>> {
  return (await followViewSet(options)) as LiveViewSet as LiveViewSet<Queries>;
}
