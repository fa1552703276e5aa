import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import { Connection } from '../api/connection.js';
import { print } from '../display/output.js';
import { Progress } from '../display/progress.js';
import { formatReport } from '../display/report.js';
import { createLogger, externalDatabaseUrl } from '../environment.js';
import { interruptible, untilAborted } from '../interruption.js';
import { startLocalService } from '../local-service.js';
import { wholeNumber } from '../option-values.js';
import { readJobFiles, recommendViews } from '../steps/main-job.js';
import { materialize } from '../steps/materialize.js';

const DEFAULT_PORT = 4000;
const DEMO_NAME = 'example';
const DEMO_SECONDS = 2;

interface ServeOptions {
  readonly port: number;
  readonly host: string;
  readonly dataDir?: string;
  readonly demo?: boolean;
}

function inExample(name: string): string[] {
  return [fileURLToPath(new URL(`../../../example/${name}`, import.meta.url))];
}

async function runDemo(connection: Connection): Promise<void> {
  const progress = new Progress();
  const paths = { data: inExample('data.ttl'), schema: inExample('schema.ttl'), workload: inExample('queries') };
  const files = await readJobFiles(paths, progress);
  const result = await recommendViews(connection, progress, DEMO_NAME, files, { timeLimitSeconds: DEMO_SECONDS });
  const viewSet = await materialize(connection, progress, DEMO_NAME, result.search.recommendation.id);
  progress.end();
  await print([
    formatReport({ ...result, viewSet }),
    '\nOpen the address below in a browser, and try:\n',
    `  { viewSet(name: "${DEMO_NAME}") { answer(query: "${files.workload.files[0].query.name}") { variables rows } } }\n\n`,
  ]);
}

async function serve({ port, host, dataDir, demo }: ServeOptions, signal: AbortSignal): Promise<void> {
  const databaseUrl = externalDatabaseUrl();
  if (databaseUrl && dataDir !== undefined) {
    throw new InputError('CONFLICT', '--data-dir is for the embedded database. Leave it out, or unset DATABASE_URL.');
  }
  const logger = await createLogger(demo ? 'warn' : 'info');
  const service = await startLocalService({ database: databaseUrl ?? { dataDir, signal }, host, port, logger });
  try {
    if (demo) await runDemo(new Connection(service.url, signal));
    await print(`Viewsmith is ready at ${service.url}\n`);
    await untilAborted(signal);
  } finally {
    await service.stop();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the service, with a worker')
    .option('--port <number>', 'where to listen; 0 takes a free port', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <host>', 'a loopback address', '127.0.0.1')
    .option('--data-dir <folder>', 'where the embedded PostgreSQL keeps its data, unless DATABASE_URL is set')
    .option('--demo', 'first load an example, search, and print the recommendation')
    .action((options: ServeOptions) => interruptible((signal) => serve(options, signal)));
}
