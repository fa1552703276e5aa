import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { uploadUrl } from '../../rdf/upload-url.js';
import type { Connection } from '../api/connection.js';
import { uploadFile } from '../api/transfers.js';
import { accepted } from '../api/user-errors.js';
import type { Progress } from '../display/progress.js';
import { formatBytes, formatCount } from '../display/quantities.js';
import { naming } from '../failure.js';
import type { InputFile, TextFile } from '../files/input-files.js';
import { type DefaultGraph, RegisterSchemaDocument, RegisterSourceDocument } from '../generated/graphql.js';
import type { EntailmentChoice } from '../options/data.js';
import type { OwnStore } from '../options/source.js';

interface RegisteredSchema {
  readonly id: string;
  readonly warnings: readonly { readonly message: string }[];
}

interface LoadedSource {
  readonly id: string;
  /** About the files that were loaded. */
  readonly warnings?: RegisteredSchema['warnings'];
  /** Those uploaded. Undefined for a store of the user's own. */
  readonly triples?: number;
  /** Where further triples go. Undefined for a store of the user's own. */
  readonly dataUrl?: string;
}

interface SchemaFiles {
  readonly files: readonly TextFile[];
  readonly entailment?: EntailmentChoice;
}

/** With a source, its own statements are added to those of the files. */
export async function registerSchema(
  connection: Connection,
  name: string,
  { files, entailment }: SchemaFiles,
  sourceId?: string,
): Promise<RegisteredSchema> {
  const input = {
    name,
    sourceId,
    // Left out for RDFS, so that a service which does not know the field still takes the request.
    entailment: entailment === 'owl' ? ('OWL' as const) : undefined,
    documents: files.map(({ path, text }) => ({ content: text, baseIri: pathToFileURL(path).href })),
  };
  const { schema, userErrors } = (await connection.request(RegisterSchemaDocument, { input })).registerSchema;
  return accepted(schema, userErrors, ([field, at]) => {
    if (field === 'sourceId') return '--schema-from-source';
    return field === 'documents' ? (files[Number(at)]?.path ?? files.map(({ path }) => path).join(', ')) : undefined;
  });
}

export function connectSource(
  connection: Connection,
  progress: Progress,
  name: string,
  store: OwnStore,
): Promise<LoadedSource> {
  return progress.step(`Checking the ${store.sparql ? 'endpoint' : 'table'}`, async () => {
    const { registerSource } = await connection.request(RegisterSourceDocument, { input: { name, ...store } });
    const { id } = accepted(registerSource.source, registerSource.userErrors, ([field]) =>
      field === 'defaultGraph' ? '--default-graph' : store.sparql ? '--endpoint' : '--postgres',
    );
    return { id };
  });
}

export interface LoadOptions {
  readonly allowIllFormedIris?: boolean;
  /** The IRI of the named graph that the files go into. */
  readonly dataGraph?: string;
  readonly defaultGraph?: DefaultGraph;
}

/** A new hosted source with the triples of all the files. */
export async function loadSource(
  connection: Connection,
  progress: Progress,
  name: string,
  files: readonly InputFile[],
  { allowIllFormedIris, dataGraph, defaultGraph }: LoadOptions = {},
): Promise<LoadedSource> {
  const { source, userErrors } = (await connection.request(RegisterSourceDocument, { input: { name, defaultGraph } }))
    .registerSource;
  const { id, dataUrl } = accepted(source, userErrors);
  if (!dataUrl) throw new Error('The service takes no uploads for this source.');
  const url = uploadUrl(dataUrl, { graph: dataGraph, allowIllFormedIris });
  const warnings: { message: string }[] = [];
  let triples = 0;
  for (const [at, { path, bytes }] of files.entries()) {
    await progress.step(`Loading ${basename(path)}`, async (show) => {
      const showSent = (sent: number): void =>
        show(sent === bytes ? 'storing and indexing' : formatBytes(sent) + (bytes ? ` of ${formatBytes(bytes)}` : ''));
      const reply = await naming(path, () => uploadFile(connection, url, path, showSent));
      triples = reply.triples;
      for (const { message } of reply.warnings ?? []) warnings.push({ message: `${path}: ${message}` });
      show(formatCount(triples, 'triple') + (at > 0 ? ' in all' : ''));
    });
  }
  return { id, triples, warnings, dataUrl };
}
