import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { readQueryHeader } from '../../query/workload-file.js';
import { mistakeIn, naming } from '../failure.js';
import type { WorkloadQueryInput } from '../generated/graphql.js';
import { onPath } from './file-faults.js';
import { readTextFile } from './input-files.js';

const QUERY_ENDING = /\.(rq|sparql)$/i;
const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

export interface QueryFile {
  readonly path: string;
  readonly query: WorkloadQueryInput;
}

/** Hidden files are left out with the other strays: editors and archivers put them beside the real ones. */
export async function queryPathsAt(path: string): Promise<string[]> {
  if (!(await onPath(path, () => stat(path))).isDirectory()) {
    if (QUERY_ENDING.test(path)) return [path];
    throw mistakeIn(path, 'UNSUPPORTED', 'A workload path must be a .rq or .sparql file, or a folder of them.');
  }
  const names = (await onPath(path, () => readdir(path, { withFileTypes: true })))
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.') && QUERY_ENDING.test(entry.name))
    .map(({ name }) => name);
  if (names.length === 0) throw mistakeIn(path, 'NOT_FOUND', 'This folder holds no .rq or .sparql file.');
  return names.sort(NATURAL_ORDER.compare).map((name) => join(path, name));
}

async function readQueryFile(path: string, name: string): Promise<QueryFile> {
  const { text } = await readTextFile(path);
  const { weight, parameters } = await naming(path, () => readQueryHeader(text));
  return { path, query: { name, sparql: text, weight, parameters: parameters && [...parameters] } };
}

/** A file that is reached twice counts once. Two files of one name are refused. */
export async function readWorkload(paths: readonly string[]): Promise<QueryFile[]> {
  const files = new Map<string, QueryFile>();
  for (const given of paths) {
    for (const path of await queryPathsAt(given)) {
      const name = basename(path).replace(QUERY_ENDING, '');
      const earlier = files.get(name)?.path;
      if (earlier === undefined) files.set(name, await readQueryFile(path, name));
      else if (resolve(earlier) !== resolve(path)) {
        throw mistakeIn(path, 'CONFLICT', `The query name "${name}" is taken by ${earlier}. Rename one of the files.`);
      }
    }
  }
  return [...files.values()];
}
