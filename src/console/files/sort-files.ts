import { isFromFolder, type PickedFile } from './picked-file.js';
import { readStart } from './read-text.js';

export const QUERY_ENDING = /\.(?:rq|sparql)$/i;
const RDF_ENDING = /\.(?:ttl|turtle|n3|nt|nq|trig|rdf|rdfs|owl|jsonld)(?:\.gz)?$/i;
const LOG_ENDING = /\.(?:log|jsonl|ndjson)(?:[.-]\d+)?(?:\.gz)?$/i;
const SCHEMA_NAME = /schema|ontolog|vocab|tbox/i;
const SCHEMA_STATEMENT = /[:#](?:subClassOf|subPropertyOf)\b|(?:rdfs:|rdf-schema#)(?:domain|range)\b/g;
const LOGGED_QUERY = /[?&]query=|"(?:query|sparql)"\s*:|^(?:SELECT|ASK|CONSTRUCT|DESCRIBE)\b/im;

/** Data often opens with a few statements of its schema, so a file's start says little about a large one. */
const MAX_GUESSED_SCHEMA_BYTES = 1_000_000;
const MAX_LINES_PER_STATEMENT = 12;

export type SortedFiles = Record<'data' | 'schema' | 'workload' | 'strays', PickedFile[]>;

export async function opensWithSchema(files: readonly PickedFile[]): Promise<boolean> {
  return (await Promise.all(files.map(readStart))).some((start) => start.search(SCHEMA_STATEMENT) >= 0);
}

async function looksLikeSchema(picked: PickedFile): Promise<boolean> {
  const start = await readStart(picked);
  const statements = start.match(SCHEMA_STATEMENT)?.length ?? 0;
  if (statements === 0) return false;
  if (SCHEMA_NAME.test(picked.path)) return true;
  const isDense = statements * MAX_LINES_PER_STATEMENT >= start.split('\n').length;
  return picked.file.size <= MAX_GUESSED_SCHEMA_BYTES && (isDense || /\.(?:owl|rdfs)$/i.test(picked.path));
}

async function roleOf(picked: PickedFile): Promise<keyof SortedFiles> {
  if (QUERY_ENDING.test(picked.path) || LOG_ENDING.test(picked.path)) return 'workload';
  if (!RDF_ENDING.test(picked.path)) {
    if (isFromFolder(picked)) return 'strays';
    if (LOGGED_QUERY.test(await readStart(picked))) return 'workload';
  }
  return (await looksLikeSchema(picked)) ? 'schema' : 'data';
}

/** A guess, by name and content, which the page shows and lets the user correct. */
export async function sortFiles(files: readonly PickedFile[]): Promise<SortedFiles> {
  const sorted: SortedFiles = { data: [], schema: [], workload: [], strays: [] };
  for (const picked of files) sorted[await roleOf(picked)].push(picked);
  return sorted;
}

/** Of a folder, only the files that are named as that kind. A file that was picked by itself is always meant. */
export function withoutStrays(files: readonly PickedFile[], kind: 'RDF' | 'query'): PickedFile[] {
  const endings = kind === 'RDF' ? [RDF_ENDING] : [QUERY_ENDING, LOG_ENDING];
  const meant = files.filter((picked) => !isFromFolder(picked) || endings.some((ending) => ending.test(picked.path)));
  if (meant.length > 0) return meant;
  throw new Error(`This folder holds no ${kind} file, such as one that ends in ${kind === 'RDF' ? '.ttl' : '.rq'}.`);
}
