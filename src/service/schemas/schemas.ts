import { dependsOnEntailment, entailmentWarnings, ONLY_RDFS } from '../../rdf/read-schema.js';
import { type Entailment, type RdfsSchema, underEntailment } from '../../rdf/schema.js';
import type { Warning } from '../../rdf/warning.js';
import { NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import type { Service } from '../service.js';
import { TeamTurns } from '../sharing/team-turns.js';
import { sources } from '../sources/sources.js';
import type { DocumentInput } from '../threads/input-tasks.js';
import { readText } from '../threads/input-threads.js';
import { accepted, Mistakes, type Payload, unknownId } from '../user-errors.js';
import { readStatedSchema, type StatedSchema } from './stated-schema.js';

export interface SchemaRecord extends StoredRecord {
  readonly name: string;
  readonly entailment: Entailment;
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
  /** A source whose own statements are added to those of the documents. */
  readonly sourceId?: string | null;
  readonly entailment?: Entailment | null;
}

interface UpdateSchemaInput extends Pick<RegisterSchemaInput, 'sourceId' | 'entailment'> {
  readonly schemaId: string;
  readonly name?: string | null;
  readonly documents?: RegisterSchemaInput['documents'] | null;
}

const COLUMNS = `name, warnings, revision, deleted_at AS "deletedAt",
  CASE WHEN schema -> 'owl' IS NULL THEN 'RDFS' ELSE 'OWL' END AS entailment`;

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
  { schemaId, name, documents, sourceId, ...input }: UpdateSchemaInput,
): Promise<Payload<SchemaRecord>> {
  const mistakes = new Mistakes();
  if (name != null) mistakes.checkName(['name'], name);
  const before = await schemas.byId(service.pool, teamId, schemaId);
  if (!before) return mistakes.addMissing('schemaId', 'schema').refusal();
  const entailment = input.entailment ?? before.entailment;
  const isReplaced = documents || sourceId != null;
  const isSwitched = !isReplaced && entailment !== before.entailment;
  let content: (string | null)[] = [null, null];
  if (isReplaced)
    content = await readContent(service, teamId, { documents: documents ?? [], sourceId, entailment }, mistakes);
  else if (isSwitched) content = await switchedContent(service, teamId, before, entailment, mistakes);
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<SchemaRecord>(
    `UPDATE schemas SET name = coalesce($3, name), schema = coalesce($4::json, schema),
       warnings = coalesce($5, warnings), revision = revision + ($4::json IS NOT NULL)::integer
     WHERE team_id = $1 AND id = $2 AND deleted_at IS NULL AND revision = coalesce($6, revision) RETURNING ${schemas.columns}`,
    [teamId, schemaId, name, ...content, isSwitched ? before.revision : null],
  );
  if (rows[0]) return accepted(rows[0]);
  mistakes.add('CONFLICT', ['schemaId'], 'The schema has just been changed or deleted. Look at it, and try again.');
  return mistakes.refusal();
}

/** As `readContent`, from the statements that the schema has. */
async function switchedContent(
  service: Service,
  teamId: string,
  { id, warnings }: SchemaRecord,
  entailment: Entailment,
  mistakes: Mistakes,
): Promise<(string | null)[]> {
  const text = await schemaTexts.byId(service.pool, teamId, id);
  if (!text) return [null, null];
  const stored: RdfsSchema = JSON.parse(text.json);
  if (!stored.owl && !stored.ignoredOwl && warnings.some(({ message }) => message.startsWith(ONLY_RDFS))) {
    mistakes.add(
      'CONFLICT',
      ['entailment'],
      "This schema's OWL was not kept when it was read. Give its documents or its source again.",
    );
  }
  const schema = underEntailment(stored, entailment);
  const others = warnings.filter((warning) => !dependsOnEntailment(warning));
  return [JSON.stringify(schema), JSON.stringify([...entailmentWarnings(schema), ...others])];
}

/** The schema and its warnings, in JSON. They are of use only if no mistake was added. */
async function readContent(
  service: Service,
  teamId: string,
  { documents, sourceId, ...input }: Omit<RegisterSchemaInput, 'name'>,
  mistakes: Mistakes,
): Promise<string[]> {
  const entailment = input.entailment ?? 'RDFS';
  const stated =
    sourceId == null
      ? null
      : await mistakes.attempt(['sourceId'], () =>
          sourceReads.run(teamId, () => statedIn(service, teamId, sourceId, entailment)),
        );
  const characters = documents.reduce((sum, { content }) => sum + content.length, stated?.triples.length ?? 0);
  const read = await mistakes.attempt(['documents'], () =>
    readText(
      { teamId, signal: service.closed },
      characters,
      'readSchema',
      documents,
      stated,
      service.settings.limits,
      entailment,
    ),
  );
  return (read && mistakes.include(read)) ?? [];
}

/** A read holds a connection, and up to a million statements. */
const sourceReads = new TeamTurns(1);

async function statedIn(
  service: Service,
  teamId: string,
  sourceId: string,
  entailment: Entailment,
): Promise<StatedSchema> {
  const source = await sources.byId(service.pool, teamId, sourceId);
  if (!source) throw unknownId('source');
  return (await service.adapters.plain(source)).read((reader) => readStatedSchema(reader, entailment), service.closed);
}
