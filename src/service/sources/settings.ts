import type { Warning } from '../../rdf/warning.js';
import {
  type CredentialFields,
  credentialsIn,
  displayUrl,
  type EndpointSettings,
  resolveSettings,
} from '../../sources/endpoint/settings.js';
import { checkEndpoint } from '../../sources/endpoint/source.js';
import type { SourceGuard } from '../../sources/guard/source-guard.js';
import { type PostgresSettings, timeoutMilliseconds } from '../../sources/postgres/settings.js';
import { checkPostgres } from '../../sources/postgres/source.js';
import { parseDatabaseUrl } from '../../sources/postgres/url.js';
import type { DefaultGraph } from '../../sources/source.js';
import type { SourceSecrets } from './secrets.js';

export const SOURCE_KINDS = ['HOSTED', 'SPARQL', 'POSTGRES'] as const;

export interface SparqlSourceSettings extends Required<Omit<EndpointSettings, 'endpoint' | 'credentials' | 'guard'>> {
  readonly kind: 'SPARQL';
  readonly displayUrl: string;
}

export interface PostgresSourceSettings extends Required<Omit<PostgresSettings, 'url' | 'guard' | 'defaultGraph'>> {
  readonly kind: 'POSTGRES';
  readonly displayUrl: string;
}

/** What anyone in the team may see, defaults filled in. */
export type SourceSettings = ({ readonly kind: 'HOSTED' } | SparqlSourceSettings | PostgresSourceSettings) & {
  /** `UNION` where it is absent. It is chosen once, since hosted triples are stored by it. */
  readonly defaultGraph?: DefaultGraph;
};

export interface SparqlSourceInput extends CredentialFields {
  readonly endpoint: string;
  readonly graphs?: readonly string[] | null;
  readonly timeoutSeconds?: number | null;
  readonly maxConcurrentRequests?: number | null;
  readonly stableBlankNodes?: boolean | null;
}

export interface PostgresSourceInput {
  readonly url: string;
  readonly table: string;
  readonly columns?: PostgresSettings['columns'] | null;
  readonly timeoutSeconds?: number | null;
}

/** Settings with which the source has just been read. */
export interface CheckedSource {
  readonly settings: SourceSettings;
  readonly secrets?: SourceSecrets;
  readonly warnings: readonly Warning[];
}

/** The service is one. */
interface Checker {
  readonly guard: SourceGuard;
  readonly closed: AbortSignal;
}

export async function checkSparqlSource({ guard, closed }: Checker, input: SparqlSourceInput): Promise<CheckedSource> {
  const asked: EndpointSettings = {
    endpoint: input.endpoint,
    credentials: credentialsIn(input),
    graphs: input.graphs ?? undefined,
    timeoutSeconds: input.timeoutSeconds ?? undefined,
    maxConcurrentRequests: input.maxConcurrentRequests ?? undefined,
    stableBlankNodes: input.stableBlankNodes ?? undefined,
  };
  const { url, graphs, timeoutSeconds, maxConcurrentRequests, stableBlankNodes } = resolveSettings(asked);
  return {
    settings: {
      kind: 'SPARQL',
      displayUrl: displayUrl(url),
      graphs,
      timeoutSeconds,
      maxConcurrentRequests,
      stableBlankNodes,
    },
    secrets: { url: asked.endpoint, credentials: asked.credentials },
    warnings: await checkEndpoint({ ...asked, guard }, closed),
  };
}

export async function checkPostgresSource(
  { guard, closed }: Checker,
  input: PostgresSourceInput,
): Promise<CheckedSource> {
  const { url, table } = input;
  const columns = input.columns ?? { subject: 's', predicate: 'p', object: 'o' };
  const asked: PostgresSettings = { url, table, columns, timeoutSeconds: input.timeoutSeconds ?? undefined };
  const { port, database } = parseDatabaseUrl(url);
  return {
    settings: {
      kind: 'POSTGRES',
      displayUrl: `postgres://${new URL(url).hostname}:${port}/${database}`,
      table,
      columns,
      timeoutSeconds: timeoutMilliseconds(asked) / 1000,
    },
    secrets: { url },
    warnings: await checkPostgres({ ...asked, guard }, closed),
  };
}
