import { Option } from 'commander';
import { readSettings } from '../../service/settings.js';
import { Connection } from '../api/connection.js';
import type { Progress } from '../display/progress.js';
import { createLogger } from '../environment.js';
import { startLocalService } from '../local-service.js';
import { graphqlUrl } from '../options/values.js';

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
  // An operator's token, keys and addresses are not meant for this service, but its user may need to raise a limit.
  const limits = Object.entries(process.env).filter(([name]) => name.startsWith('VIEWSMITH_MAX_'));
  const settings = { ...readSettings(Object.fromEntries(limits)), drainSeconds: 0 };
  const logger = await createLogger('error');
  const service = await progress.step('Starting a private service', () =>
    startLocalService({
      database: { throwAway: true, signal },
      host: '127.0.0.1',
      port: 0,
      worker: true,
      settings,
      logger,
    }),
  );
  try {
    return await work(new Connection(service.url, signal));
  } finally {
    await service.stop();
  }
}
