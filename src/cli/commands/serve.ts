import type { Command } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import { readSettings } from '../../service/settings.js';
import { Connection } from '../api/connection.js';
import { runDemo } from '../demo.js';
import { print } from '../display/output.js';
import { createLogger, externalDatabaseUrl } from '../environment.js';
import { interruptible, untilAborted } from '../interruption.js';
import { startLocalService } from '../local-service.js';
import { prefixesIn, prefixesOption } from '../options/prefixes.js';
import { nonBlank, wholeNumber } from '../options/values.js';

const DEFAULT_PORT = 4000;

interface ServeOptions {
  readonly port: number;
  readonly host: string;
  readonly dataDir?: string;
  readonly worker: boolean;
  readonly demo?: boolean;
  readonly prefixes?: string;
}

async function serve(
  { port, host, dataDir, worker, demo, prefixes }: ServeOptions,
  signal: AbortSignal,
): Promise<void> {
  const settings = { ...readSettings(process.env), prefixes: await prefixesIn(prefixes) };
  const databaseUrl = externalDatabaseUrl();
  if (databaseUrl && dataDir !== undefined) {
    throw new InputError('CONFLICT', '--data-dir is for the embedded database. Leave it out, or unset DATABASE_URL.');
  }
  if (demo && !worker) throw new InputError('CONFLICT', '--demo needs a worker. Leave out --no-worker.');
  const logger = await createLogger(demo ? 'warn' : 'info');
  const database = databaseUrl ?? { dataDir, signal };
  const service = await startLocalService({ database, settings, logger, host, port, worker });
  try {
    if (!worker && !databaseUrl) logger.warn('Searches, builds and changes will wait for a start without --no-worker.');
    if (demo) await service.onLoopback((url) => runDemo(new Connection(url, signal, settings.adminToken)));
    logger.info({ url: service.url, worker }, 'The service is ready.');
    await print(`Viewsmith is ready at ${service.url}\nThe console is at ${new URL('/', service.url)}\n`);
    await untilAborted(signal);
    logger.info('The service is stopping.');
  } finally {
    await service.stop();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the service, with a worker')
    .option('--port <number>', 'where to listen; 0 takes a free port', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option(
      '--host <host>',
      'the address to listen on; beyond loopback, set VIEWSMITH_ADMIN_TOKEN',
      nonBlank,
      '127.0.0.1',
    )
    .option('--data-dir <folder>', 'where the embedded PostgreSQL keeps its data, unless DATABASE_URL is set')
    .option('--no-worker', 'serve the API alone, and leave the jobs to "viewsmith worker"')
    .addOption(prefixesOption())
    .option('--demo', 'first load an example, search, and print the recommendation')
    .action((options: ServeOptions) => interruptible((signal) => serve(options, signal)));
}
