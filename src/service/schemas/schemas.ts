import type { Warning } from '../../rdf/warning.js';
import { isId, NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import type { Service } from '../service.js';
import { TeamTurns } from '../sharing/team-turns.js';
import { sources } from '../sources/sources.js';
import type { DocumentInput } from '../threads/input-tasks.js';
import { readText } from '../threads/input-threads.js';
import { accepted, Mistakes, type Payload, unknownId } from '../user-errors.js';
import { readStatedSchema, type StatedSchema } from './stated-schema.js';

export interface SchemaRecord extends StoredRecord {
  readonly name: string;
  readonly warnings: readonly Warning[];
  /** Grows whenever its statements are replaced. */
  readonly revision: number;
  readonly deletedAt: Date | null;
}

interface SchemaText extends StoredRecord, Pick<SchemaRecord, 'revision'> {
  /** Of an `RdfsSchema`. */
  readonly json: string;
}

interface RegisterSchemaInput {
  readonly name: string;
  readonly documents: readonly DocumentInput[];
  /** A source whose own RDFS statements are added to those of the documents. */
  readonly sourceId?: string | null;
}

interface UpdateSchemaInput extends Pick<RegisterSchemaInput, 'sourceId'> {
  readonly schemaId: string;
  readonly name?: string | null;
  readonly documents?: RegisterSchemaInput['documents'] | null;
}

const COLUMNS = 'name, warnings, revision, deleted_at AS "deletedAt"';

const NOT_DELETED = '(SELECT * FROM schemas WHERE deleted_at IS NULL) AS schemas';

export const schemas = new Records<SchemaRecord>(NOT_DELETED, COLUMNS, NAME_FILTERS);

/** With the deleted ones that searches still refer to. */
export const searchedSchemas = new Records<SchemaRecord>('schemas', COLUMNS);

// Statements may be many, so they are read apart from the records.

export const schemaTexts = new Records<SchemaText>(NOT_DELETED, 'schema::text AS json, revision');
export const searchedSchemaTexts = new Records<SchemaText>('schemas', 'schema::text AS json, revision');

export async function registerSchema(
  service: Service,
  teamId: string,
  input: RegisterSchemaInput,
): Promise<Payload<SchemaRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], input.name);
  const content = await readContent(service, teamId, input, mistakes);
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<SchemaRecord>(
    `INSERT INTO schemas (team_id, name, schema, warnings) VALUES ($1, $2, $3, $4) RETURNING ${schemas.columns}`,
    [teamId, input.name, ...content],
  );
  return accepted(rows[0]);
}

/** With documents or a source, all of its statements are replaced. */
export async function updateSchema(
  service: Service,
  teamId: string,
  { schemaId, name, documents, sourceId }: UpdateSchemaInput,
): Promise<Payload<SchemaRecord>> {
  const mistakes = new Mistakes();
  if (name != null) mistakes.checkName(['name'], name);
  const content =
    documents || sourceId != null
      ? await readContent(service, teamId, { documents: documents ?? [], sourceId }, mistakes)
      : [null, null];
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<SchemaRecord>(
    `UPDATE schemas SET name = coalesce($3, name), schema = coalesce($4::json, schema),
       warnings = coalesce($5, warnings), revision = revision + ($4::json IS NOT NULL)::integer
     WHERE team_id = $1 AND id = $2 AND deleted_at IS NULL RETURNING ${schemas.columns}`,
    [teamId, isId(schemaId) ? schemaId : null, name, ...content],
  );
  return rows[0] ? accepted(rows[0]) : mistakes.addMissing('schemaId', 'schema').refusal();
}

/** The schema and its warnings, in JSON. They are of use only if no mistake was added. */
async function readContent(
  service: Service,
  teamId: string,
  { documents, sourceId }: Omit<RegisterSchemaInput, 'name'>,
  mistakes: Mistakes,
): Promise<string[]> {
  const stated =
    sourceId == null
      ? null
      : await mistakes.attempt(['sourceId'], () => sourceReads.run(teamId, () => statedIn(service, teamId, sourceId)));
  const characters = documents.reduce((sum, { content }) => sum + content.length, stated?.triples.length ?? 0);
  const read = await mistakes.attempt(['documents'], () =>
    readText({ teamId, signal: service.closed }, characters, 'readSchema', documents, stated, service.settings.limits),
  );
  return (read && mistakes.include(read)) ?? [];
}

/** A read holds a connection, and up to a million statements. */
const sourceReads = new TeamTurns(1);

async function statedIn(service: Service, teamId: string, sourceId: string): Promise<StatedSchema> {
  const source = await sources.byId(service.pool, teamId, sourceId);
  if (!source) throw unknownId('source');
  return (await service.adapters.plain(source)).read(readStatedSchema, service.closed);
}
