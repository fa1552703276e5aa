import { InputError } from '../rdf/input-error.js';
import { readSchemaDocument, schemaFrom } from '../rdf/read-schema.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { Triple } from '../rdf/term.js';
import type { Warning } from '../rdf/warning.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Service } from './service.js';
import { readStatedSchema, type StatedSchema } from './sources/stated-schema.js';
import { sourcesByIds } from './sources.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';

export interface SchemaRecord extends StoredRecord {
  readonly name: string;
  readonly schema: RdfsSchema;
  readonly warnings: readonly Warning[];
}

export interface RegisterSchemaInput {
  readonly name: string;
  readonly documents: readonly {
    readonly content: string;
    readonly mediaType?: string | null;
    readonly baseIri?: string | null;
  }[];
  /** A source whose own RDFS statements are added to those of the documents. */
  readonly sourceId?: string | null;
}

const schemas = new Records<SchemaRecord>('schemas', 'name, schema, warnings');

export async function registerSchema(
  service: Service,
  teamId: string,
  { name, documents, sourceId }: RegisterSchemaInput,
): Promise<Payload<SchemaRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], name);
  const triples: Triple[][] = [];
  for (const [at, { content, mediaType, baseIri }] of documents.entries()) {
    if (!mistakes.checkBaseIri(['documents', at, 'baseIri'], baseIri)) continue;
    const document = { content, mediaType: mediaType ?? undefined, baseIri: baseIri ?? undefined };
    triples.push((await mistakes.attempt(['documents', at, 'content'], () => readSchemaDocument(document, at))) ?? []);
  }
  const stated =
    sourceId == null ? null : await mistakes.attempt(['sourceId'], () => statedIn(service, teamId, sourceId));
  const read = await mistakes.attempt(['documents'], () => schemaFrom(triples.flat().concat(stated?.triples ?? [])));
  if (!read || mistakes.found) return mistakes.refusal();

  const { rows } = await service.pool.query<SchemaRecord>(
    `INSERT INTO schemas (team_id, name, schema, warnings) VALUES ($1, $2, $3, $4) RETURNING ${schemas.columns}`,
    [teamId, name, JSON.stringify(read.schema), JSON.stringify([...read.warnings, ...(stated?.warnings ?? [])])],
  );
  return accepted(rows[0]);
}

async function statedIn(service: Service, teamId: string, sourceId: string): Promise<StatedSchema> {
  const [source] = await sourcesByIds(service, teamId, [sourceId]);
  if (!source) throw new InputError('NOT_FOUND', 'There is no source with this id.');
  return (await service.adapters.plain(source)).read(readStatedSchema, service.closed);
}

export function schemasByIds(
  service: Service,
  teamId: string,
  ids: readonly string[],
): Promise<(SchemaRecord | null)[]> {
  return schemas.byIds(service.pool, teamId, ids);
}

export function listSchemas(service: Service, teamId: string, page: PageRequest): Promise<Page<SchemaRecord>> {
  return schemas.page(service.pool, teamId, page);
}
