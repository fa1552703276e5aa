import { homedir } from 'node:os';
import type { Logger } from 'pino';
import { InputError } from '../rdf/input-error.js';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

/** Node throws for a user with neither HOME nor an entry in /etc/passwd, and Graphile Worker asks as it is loaded. */
export function tolerateMissingHome(): void {
  try {
    homedir();
  } catch {
    process.env.HOME = '/nonexistent';
  }
}

/** The error does not repeat the value, which may hold a password. */
export function externalDatabaseUrl(): string | undefined {
  const url = process.env.DATABASE_URL;
  if (!url || /^postgres(ql)?:\/\//.test(url)) return url || undefined;
  throw new InputError('INVALID_VALUE', 'DATABASE_URL must look like postgres://USER:PASSWORD@HOST:PORT/DATABASE.');
}

/** JSON lines on standard error, so that standard output holds results alone. */
export async function createLogger(defaultLevel: (typeof LOG_LEVELS)[number]): Promise<Logger> {
  const level = process.env.VIEWSMITH_LOG_LEVEL || defaultLevel;
  if (!LOG_LEVELS.some((known) => known === level)) {
    throw new InputError('INVALID_VALUE', `VIEWSMITH_LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}.`);
  }
  const { pino } = await import('pino');
  const formatters = { level: (label: string): object => ({ level: label }) };
  return pino({ level, formatters, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
}
