import { readSchemaDocument, schemaFrom } from '../rdf/read-schema.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { Triple } from '../rdf/term.js';
import type { Warning } from '../rdf/warning.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Service } from './service.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';

export interface SchemaRecord extends StoredRecord {
  readonly name: string;
  readonly schema: RdfsSchema;
  readonly warnings: readonly Warning[];
}

export interface RegisterSchemaInput {
  readonly name: string;
  readonly documents: readonly { readonly content: string; readonly mediaType?: string | null }[];
}

const schemas = new Records<SchemaRecord>('schemas', 'name, schema, warnings');

export async function registerSchema(
  service: Service,
  teamId: string,
  { name, documents }: RegisterSchemaInput,
): Promise<Payload<SchemaRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], name);
  const triples: Triple[][] = [];
  for (const [at, { content, mediaType }] of documents.entries()) {
    const document = { content, mediaType: mediaType ?? undefined };
    triples.push((await mistakes.attempt(['documents', at, 'content'], () => readSchemaDocument(document, at))) ?? []);
  }
  const read = await mistakes.attempt(['documents'], () => schemaFrom(triples.flat()));
  if (!read || mistakes.found) return mistakes.refusal();

  const { rows } = await service.pool.query<SchemaRecord>(
    `INSERT INTO schemas (team_id, name, schema, warnings) VALUES ($1, $2, $3, $4) RETURNING ${schemas.columns}`,
    [teamId, name, JSON.stringify(read.schema), JSON.stringify(read.warnings)],
  );
  return accepted(rows[0]);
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
