import { Option } from 'commander';
import { Connection } from '../api/connection.js';
import type { Progress } from '../display/progress.js';
import { createLogger } from '../environment.js';
import { startLocalService } from '../local-service.js';
import { graphqlUrl } from '../option-values.js';

export function serverOption(): Option {
  return new Option('--server <url>', 'use this running service, not a private one').argParser(graphqlUrl);
}

/** Without a server, the work gets a private service on a throw-away database, and both are gone afterwards. */
export async function withConnection<Result>(
  server: string | undefined,
  signal: AbortSignal,
  progress: Progress,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  if (server) return work(new Connection(server, signal, process.env.VIEWSMITH_TOKEN));
  const logger = await createLogger('error');
  const service = await progress.step('Starting a private service', () =>
    startLocalService({ database: { throwAway: true, signal }, host: '127.0.0.1', port: 0, logger }),
  );
  try {
    return await work(new Connection(service.url, signal));
  } finally {
    await service.stop();
  }
}
