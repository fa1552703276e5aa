import type { Follower } from './follower.js';
import type { Settings } from './options.js';
import { addressOf } from './request.js';
import { SyncError } from './sync-error.js';
import { after } from './timing.js';

/** What makes waiting pointless. */
function obstacle(
  { state, views, announced, failures, lastError }: Follower,
  { startAttempts }: Settings,
): SyncError | undefined {
  const error = lastError?.error;
  if (state === 'offline' && error?.code === 'UNAUTHORIZED') return error;
  if (views) return undefined;
  if (state === 'offline') return error?.code === 'NOT_FOUND' || failures >= startAttempts ? error : undefined;
  return announced?.status === 'FAILED' && !announced.stamp ? error : undefined;
}

function timeout({ state, announced, lastError }: Follower, { url, viewSet, timeoutSeconds }: Settings): SyncError {
  const progress = announced?.stamp ? 'Its download has not ended.' : 'Its first build is still running.';
  const cause = state === 'behind' ? progress : (lastError?.error.message ?? `${addressOf(url)} has not answered.`);
  return new SyncError(
    'TIMEOUT',
    `The view set ${JSON.stringify(viewSet)} did not arrive within ${timeoutSeconds} s. ${cause}`,
  );
}

/** Waits until a follower that has just been started has views to answer from. A copy serves if the service is slow to. */
export function firstVersion(follower: Follower, settings: Settings, signal?: AbortSignal): Promise<void> {
  const copy = follower.views;
  const copyStamp = copy?.stamp;
  return new Promise((resolve, reject) => {
    const settle = (outcome: () => void): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      unlisten();
      outcome();
    };
    const abort = (): void => settle(() => reject(signal?.reason));
    const timer = copy
      ? after(Math.min(settings.copyWaitSeconds, settings.timeoutSeconds), () => settle(resolve))
      : after(settings.timeoutSeconds, () => settle(() => reject(timeout(follower, settings))));
    const unlisten = follower.progress.add(() => {
      const error = obstacle(follower, settings);
      const { views, state } = follower;
      if (error) settle(() => reject(error));
      else if (views && (state !== 'behind' || views.stamp !== copyStamp)) settle(resolve);
    });
    if (signal?.aborted) abort();
    else signal?.addEventListener('abort', abort);
  });
}
