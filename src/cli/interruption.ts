import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MILLISECONDS = 1000;

export class Interruption extends Error {
  /** What a shell reports for a process that the signal ended. */
  readonly exitStatus: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super(`Stopped by ${signal}.`);
    this.exitStatus = 128 + constants.signals[signal];
  }
}

/**
 * Turns Ctrl-C and its kin into an abort, so that the work can clean up, and then throws an `Interruption`
 * in place of whatever error the abort caused. A second Ctrl-C ends the process at once.
 */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let abortedAt = Number.POSITIVE_INFINITY;
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    const interruption = new Interruption(name);
    if (performance.now() - abortedAt > ECHO_MILLISECONDS) process.exit(interruption.exitStatus);
    abortedAt = Math.min(abortedAt, performance.now());
    controller.abort(interruption);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener('abort', () => resolve(), { once: true });
  });
}
