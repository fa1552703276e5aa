import pg from 'pg';
import { parseAllowedHosts } from '../../sources/guard/hosts.js';
import { SourceGuard } from '../../sources/guard/source-guard.js';
import type { Settings } from '../settings.js';

export function sourceGuard({ allowedSources, adminToken }: Settings, databaseUrl: string): SourceGuard {
  // The driver fills in what the URL leaves out. This client never connects.
  const { host, port, database } = new pg.Client(databaseUrl);
  const entries = allowedSources ?? (adminToken === undefined ? undefined : []);
  return new SourceGuard({ allowed: entries && parseAllowedHosts(entries), ownDatabase: { host, port, database } });
}
