import type { Command } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import { readSettings } from '../../service/settings.js';
import { print } from '../display/output.js';
import { createLogger, externalDatabaseUrl } from '../environment.js';
import { interruptible, untilAborted } from '../interruption.js';
import { startLocalWorker } from '../local-service.js';
import { nonBlank, wholeNumber } from '../options/values.js';

interface WorkerOptions {
  readonly port?: number;
  readonly host?: string;
}

async function work({ port, host }: WorkerOptions, signal: AbortSignal): Promise<void> {
  const settings = readSettings(process.env);
  if (host !== undefined && port === undefined) throw new InputError('CONFLICT', '--host needs --port.');
  const databaseUrl = externalDatabaseUrl();
  if (!databaseUrl) throw new InputError('INVALID_VALUE', 'Set DATABASE_URL to the database that the service uses.');
  const logger = await createLogger('info');
  const monitoring = port === undefined ? undefined : { host: host ?? '127.0.0.1', port };
  const { metricsUrl, stop } = await startLocalWorker({ databaseUrl, settings, logger }, monitoring);
  try {
    logger.info({ metricsUrl }, 'The worker is ready.');
    await print(
      `The worker is ready for searches and builds.${metricsUrl ? ` Its metrics are at ${metricsUrl}` : ''}\n`,
    );
    await untilAborted(signal);
    logger.info('The worker is stopping.');
  } finally {
    await stop();
  }
}

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('run a further worker on the same DATABASE_URL')
    .option('--port <number>', 'serve /healthz, /readyz and /metrics here; 0 takes a free port', wholeNumber(0, 65_535))
    .option('--host <host>', 'the address for --port, as for serve (default: "127.0.0.1")', nonBlank)
    .action((options: WorkerOptions) => interruptible((signal) => work(options, signal)));
}
