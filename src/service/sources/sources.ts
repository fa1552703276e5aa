import { InputError } from '../../rdf/input-error.js';
import type { Warning } from '../../rdf/warning.js';
import { createHostedStore } from '../../sources/hosted/store.js';
import type { DefaultGraph } from '../../sources/source.js';
import { inTransaction } from '../database/pool.js';
import { NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import type { Service } from '../service.js';
import { dropCounts } from '../statistics/kept-counts.js';
import { accepted, Mistakes, type Payload, unknownId } from '../user-errors.js';
import {
  type CheckedSource,
  checkPostgresSource,
  checkSparqlSource,
  type PostgresSourceInput,
  type SourceSettings,
  type SparqlSourceInput,
} from './settings.js';

export interface SourceRecord extends StoredRecord {
  readonly name: string;
  readonly settings: SourceSettings;
  /** Grows whenever its settings or credentials are changed. */
  readonly revision: number;
  /** From the latest check of its settings. */
  readonly warnings: readonly Warning[];
  /** Distinct triples as loaded, without inferences. Null unless they are hosted. */
  readonly triples: number | null;
  /** Of its kept counts. */
  readonly generation: string;
  /** When hosted triples last changed. */
  readonly updatedAt: Date;
}

interface RegisterSourceInput {
  readonly name: string;
  readonly sparql?: SparqlSourceInput | null;
  readonly postgres?: PostgresSourceInput | null;
  readonly defaultGraph?: DefaultGraph | null;
}

export const sources = new Records<SourceRecord>(
  'sources',
  'name, settings, revision, warnings, triples::float8, generation, updated_at AS "updatedAt"',
  { ...NAME_FILTERS, kind: (kind) => `settings->>'kind' = ${kind}` },
);

const HOSTED: CheckedSource = { settings: { kind: 'HOSTED' }, warnings: [] };

const OWN_DEFAULT_GRAPH =
  "An endpoint's default graph cannot be made strict. It is the server's own, or the merge of the graphs that are named.";

/** A store of the user's own is read at once, so that a wrong setting is a mistake in the input. */
export async function registerSource(
  service: Service,
  teamId: string,
  { name, sparql, postgres, defaultGraph }: RegisterSourceInput,
): Promise<Payload<SourceRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], name);
  let checked: CheckedSource | null = HOSTED;
  if (sparql && postgres) mistakes.add('CONFLICT', ['postgres'], 'A source is an endpoint or a table, but not both.');
  else if (sparql && defaultGraph === 'STRICT') mistakes.add('CONFLICT', ['defaultGraph'], OWN_DEFAULT_GRAPH);
  else if (sparql) checked = await mistakes.attempt(['sparql'], () => checkSparqlSource(service, sparql));
  else if (postgres) checked = await mistakes.attempt(['postgres'], () => checkPostgresSource(service, postgres));
  if (!checked || mistakes.found) return mistakes.refusal();

  const { secrets, warnings } = checked;
  const settings: SourceSettings = { ...checked.settings, defaultGraph: defaultGraph ?? undefined };
  const isHosted = settings.kind === 'HOSTED';
  return inTransaction(service.pool, async (client) => {
    const { rows } = await client.query<SourceRecord>(
      `INSERT INTO sources (team_id, name, settings, warnings, triples) VALUES ($1, $2, $3, $4, $5)
       RETURNING ${sources.columns}`,
      [teamId, name, JSON.stringify(settings), JSON.stringify(warnings), isHosted ? 0 : null],
    );
    if (isHosted) await createHostedStore(client, rows[0].id);
    if (secrets) await service.secrets.write(client, rows[0].id, secrets);
    return accepted(rows[0]);
  });
}

/** Drops the source's kept counts, so that the next search takes them afresh. */
export async function refreshStatistics(
  service: Service,
  teamId: string,
  { sourceId }: { readonly sourceId: string },
): Promise<Payload<SourceRecord>> {
  const source = await sources.byId(service.pool, teamId, sourceId);
  if (!source) return new Mistakes().addMissing('sourceId', 'source').refusal();
  await dropCounts(service.pool, source.id);
  return accepted(source);
}

export async function sourceOfJob(service: Service, teamId: string, id: string): Promise<SourceRecord> {
  const source = await sources.byId(service.pool, teamId, id);
  if (!source) throw new InputError('NOT_FOUND', 'The source no longer exists.');
  return source;
}

/** Throws `InputError` for a source that does not exist, or is not hosted. */
export async function hostedSourceRecord({ pool }: Service, teamId: string, sourceId: string): Promise<SourceRecord> {
  const source = await sources.byId(pool, teamId, sourceId);
  if (!source) throw unknownId('source');
  if (source.settings.kind === 'HOSTED') return source;
  throw new InputError('CONFLICT', 'This source is a store of your own, which the service only reads.');
}
