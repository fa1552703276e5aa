import { InputError } from '../rdf/input-error.js';
import { readTriples } from '../rdf/read.js';
import { loadTriples } from '../sources/hosted/load.js';
import { hostedSource } from '../sources/hosted/source.js';
import { createHostedStore } from '../sources/hosted/store.js';
import type { Source } from '../sources/source.js';
import { inTransaction } from './database/pool.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Service } from './service.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';

export interface SourceRecord extends StoredRecord {
  readonly name: string;
  readonly kind: 'HOSTED';
  /** Distinct triples as loaded, without inferences. */
  readonly triples: number;
  /** When the triples last changed. */
  readonly updatedAt: Date;
}

export interface RegisterSourceInput {
  readonly name: string;
  readonly sparql?: unknown;
  readonly postgres?: unknown;
}

export interface UploadOptions {
  /** Detected when absent. */
  readonly mediaType?: string;
  /** What relative IRIs are resolved against. */
  readonly baseIri?: string;
  readonly mode: 'replace' | 'add';
}

const sources = new Records<SourceRecord>('sources', 'name, kind, triples::float8, updated_at AS "updatedAt"');

export async function registerSource(
  service: Service,
  teamId: string,
  input: RegisterSourceInput,
): Promise<Payload<SourceRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], input.name);
  for (const kind of ['sparql', 'postgres'] as const) {
    if (input[kind] == null) continue;
    mistakes.add('UNSUPPORTED', [kind], `A ${kind} source is not supported. Leave it out, and upload the triples.`);
  }
  if (mistakes.found) return mistakes.refusal();

  return inTransaction(service.pool, async (client) => {
    const { rows } = await client.query<SourceRecord>(
      `INSERT INTO sources (team_id, name, kind) VALUES ($1, $2, 'HOSTED') RETURNING ${sources.columns}`,
      [teamId, input.name],
    );
    await createHostedStore(client, rows[0].id);
    return accepted(rows[0]);
  });
}

/** Loads all of the body or none of it. Throws `InputError`, with the code NOT_FOUND if there is no such source. */
export async function uploadTriples(
  service: Service,
  teamId: string,
  sourceId: string,
  body: AsyncIterable<Uint8Array>,
  { mediaType, baseIri, mode }: UploadOptions,
): Promise<SourceRecord> {
  const source = await sources.byId(service.pool, teamId, sourceId);
  if (!source) throw new InputError('NOT_FOUND', 'There is no source with this id.');
  return inTransaction(service.uploadPool, async (client) => {
    // Blank nodes of different documents are different nodes, whatever their labels.
    const upload = await client.query<{ number: string }>(`SELECT nextval('uploads') AS number`);
    const batches = readTriples(body, { mediaType, baseIri, blankPrefix: `u${upload.rows[0].number}_` });
    const { triples } = await loadTriples(client, sourceId, batches, mode);
    const { rows } = await client.query<SourceRecord>(
      `UPDATE sources SET triples = $2, updated_at = clock_timestamp() WHERE id = $1 RETURNING ${sources.columns}`,
      [sourceId, triples],
    );
    return rows[0];
  });
}

export function sourcesByIds(
  service: Service,
  teamId: string,
  ids: readonly string[],
): Promise<(SourceRecord | null)[]> {
  return sources.byIds(service.pool, teamId, ids);
}

export function listSources(service: Service, teamId: string, page: PageRequest): Promise<Page<SourceRecord>> {
  return sources.page(service.pool, teamId, page);
}

/** The one step from a record to its adapter. */
export async function openSource(service: Service, teamId: string, id: string): Promise<Source> {
  const record = await sources.byId(service.pool, teamId, id);
  if (!record) throw new InputError('NOT_FOUND', 'The source no longer exists.');
  return hostedSource(service.pool, record.id);
}
