/** A timer that is set further ahead fires at once. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

const FIRST_RETRY_SECONDS = 0.25;

export type Timer = ReturnType<typeof setTimeout>;

export function after(seconds: number, act: () => void): Timer {
  return setTimeout(act, Math.min(seconds * 1000, MAX_TIMER_MILLISECONDS));
}

/** Ends early, without an error, when the signal aborts. */
export function pause(seconds: number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timer = after(seconds, end);
    signal.addEventListener('abort', end);
  });
}

/** Doubles with each failure in a row. `chance`, from 0 to 1, keeps clients that failed together from returning together. */
export function retrySeconds(failures: number, maxSeconds: number, chance: number): number {
  return (Math.min(FIRST_RETRY_SECONDS * 2 ** (failures - 1), maxSeconds) * (1 + chance)) / 2;
}
