import type { Command } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import { print } from '../display/output.js';
import { createLogger, externalDatabaseUrl } from '../environment.js';
import { interruptible, untilAborted } from '../interruption.js';
import { startLocalWorker } from '../local-service.js';

async function work(signal: AbortSignal): Promise<void> {
  const databaseUrl = externalDatabaseUrl();
  if (!databaseUrl) throw new InputError('INVALID_VALUE', 'Set DATABASE_URL to the database that the service uses.');
  const worker = await startLocalWorker(databaseUrl, await createLogger('info'));
  try {
    await print('The worker is ready for searches and builds.\n');
    await untilAborted(signal);
  } finally {
    await worker.stop();
  }
}

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('run a further worker on the same DATABASE_URL')
    .action(() => interruptible(work));
}
