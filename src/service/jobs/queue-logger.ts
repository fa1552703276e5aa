import { Logger as QueueLogger } from 'graphile-worker';
import type { Logger } from 'pino';

/** Graphile Worker's news of every job repeats the service's own, so it goes one level down. */
const LEVELS = { error: 'error', warning: 'warn', info: 'debug', debug: 'trace' } as const;

export function queueLogger(logger: Logger): QueueLogger {
  return new QueueLogger((scope) => (level, message) => logger[LEVELS[level]](scope, message));
}
