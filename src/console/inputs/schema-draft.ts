import { accepted } from '../api/problems.js';
import { request } from '../api/request.js';
import { baseIriOf, type PickedFile } from '../files/picked-file.js';
import { readText } from '../files/read-text.js';
import { type DocumentInput, RegisterSchemaDocument } from '../generated/graphql.js';

export const EMPTY_SCHEMA = { files: [] as readonly PickedFile[], text: '', appliesOwl: false };

export type SchemaDraft = typeof EMPTY_SCHEMA;

export const WRITTEN_SCHEMA = 'Statements in Turtle';

export function hasStatements({ files, text }: SchemaDraft): boolean {
  return files.length > 0 || text.trim() !== '';
}

/** With a source, its own statements are added. */
export async function registerSchema(
  name: string,
  { files, text, appliesOwl }: SchemaDraft,
  sourceId?: string,
): Promise<{ id: string }> {
  const documents: DocumentInput[] = await Promise.all(
    files.map(async (file) => ({ content: await readText(file), baseIri: baseIriOf(file) })),
  );
  if (text.trim()) documents.push({ content: text });
  const { registerSchema } = await request(RegisterSchemaDocument, {
    input: { name, documents, sourceId, entailment: appliesOwl ? 'OWL' : 'RDFS' },
  });
  return accepted(registerSchema, 'schema', ([field, at]) => {
    if (field === 'name') return 'Name';
    return at === undefined ? 'Schema' : (files[Number(at)]?.path ?? WRITTEN_SCHEMA);
  });
}
