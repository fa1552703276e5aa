import { setTimeout } from 'node:timers/promises';
import { retryAfterSeconds } from '../../client/live/retry-after.js';

const MAX_ATTEMPTS = 6;

/** Waits as a busy or stopping service asks, and says whether to send the request again. `attempt` counts from 1. */
export async function waitsToRetry(
  status: number | undefined,
  retryAfter: string | null | undefined,
  attempt: number,
  signal: AbortSignal,
): Promise<boolean> {
  const seconds = retryAfterSeconds(status, retryAfter);
  if (seconds === undefined || attempt >= MAX_ATTEMPTS) return false;
  await setTimeout(seconds * 1000, undefined, { signal });
  return true;
}

export async function fetchPatiently(url: string, init: RequestInit & { signal: AbortSignal }): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(url, init);
    if (!(await waitsToRetry(response.status, response.headers.get('retry-after'), attempt, init.signal)))
      return response;
    await response.body?.cancel();
  }
}
