import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FoldedQuery } from '../../query/log/family.js';
import { describeUseless, type LogSummary, QueryLog } from '../../query/log/query-log.js';
import { NO_PREFIXES, type Prefixes, withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import { readQueryHeader } from '../../query/workload-file.js';
import { InputError } from '../../rdf/input-error.js';
import { checkSparql } from '../../service/workloads/queries.js';
import type { Progress } from '../display/progress.js';
import { formatCount } from '../display/quantities.js';
import { locate, mistakeIn, naming } from '../failure.js';
import type { WorkloadQueryInput } from '../generated/graphql.js';
import { onPath } from './file-faults.js';
import { findInputFile, readTextFile } from './input-files.js';

const QUERY_ENDING = /\.(rq|sparql)$/i;
const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

export interface QueryFile {
  readonly path: string;
  readonly query: WorkloadQueryInput;
}

interface LogFile extends LogSummary {
  readonly path: string;
}

export interface WorkloadFiles {
  readonly files: readonly QueryFile[];
  readonly logs: readonly LogFile[];
  /** What the logs come to, all together. */
  readonly folded: readonly FoldedQuery[];
}

/** Hidden files are left out with the other strays: editors and archivers put them beside the real ones. */
export async function queryPathsIn(path: string): Promise<string[]> {
  const names = (await onPath(path, () => readdir(path, { withFileTypes: true })))
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.') && QUERY_ENDING.test(entry.name))
    .map(({ name }) => name);
  if (names.length === 0) throw mistakeIn(path, 'NOT_FOUND', 'This folder holds no .rq or .sparql file.');
  return names.sort(NATURAL_ORDER.compare).map((name) => join(path, name));
}

async function readQueryFile(path: string, name: string, prefixes: Prefixes): Promise<QueryFile> {
  const { text } = await readTextFile(path);
  const { weight, parameters } = await naming(path, () => readQueryHeader(text));
  return {
    path,
    query: { name, sparql: withPrefixes(text, prefixes), weight, parameters, baseIri: pathToFileURL(path).href },
  };
}

/** A file that is reached twice counts once. Two files of one name are refused. */
async function readQueryFiles(paths: readonly string[], prefixes: Prefixes): Promise<QueryFile[]> {
  const files = new Map<string, QueryFile>();
  for (const path of paths) {
    const name = basename(path).replace(QUERY_ENDING, '');
    const earlier = files.get(name)?.path;
    if (earlier === undefined) files.set(name, await readQueryFile(path, name, prefixes));
    else if (resolve(earlier) !== resolve(path)) {
      throw mistakeIn(path, 'CONFLICT', `The query name "${name}" is taken by ${earlier}. Rename one of the files.`);
    }
  }
  return [...files.values()];
}

/** Views are written as queries are. A file of any name is taken as one. */
export async function readViewFiles(paths: readonly string[], prefixes: Prefixes = NO_PREFIXES): Promise<QueryFile[]> {
  const found: string[] = [];
  for (const path of paths) {
    found.push(...((await onPath(path, () => stat(path))).isDirectory() ? await queryPathsIn(path) : [path]));
  }
  return readQueryFiles(found, prefixes);
}

export interface LogOptions {
  readonly aliases?: boolean;
  /** Whether each request's `default-graph-uri` and `named-graph-uri` become part of its query. */
  readonly logDatasets?: boolean;
}

/** Any file that is not named as a query is a log. Logs are folded here, so that their lines stay on this machine. */
export async function readWorkload(
  paths: readonly string[],
  progress: Progress,
  { aliases: keepAliases = true, logDatasets }: LogOptions,
  prefixes: Prefixes = NO_PREFIXES,
): Promise<WorkloadFiles> {
  const queryPaths: string[] = [];
  const logPaths = new Map<string, string>();
  for (const path of paths) {
    if ((await onPath(path, () => stat(path))).isDirectory()) queryPaths.push(...(await queryPathsIn(path)));
    else if (QUERY_ENDING.test(path)) queryPaths.push(path);
    else logPaths.set(resolve(path), (await findInputFile(path)).path);
  }
  const files = await readQueryFiles(queryPaths, prefixes);
  const log = new QueryLog(checkSparql, undefined, prefixes);
  const logs: LogFile[] = [];
  for (const path of logPaths.values()) {
    await progress.step(`Reading ${basename(path)}`, async (show) => {
      const summary = await naming(path, () => log.read(createReadStream(path), logDatasets));
      logs.push({ path, ...summary });
      show(formatCount(summary.lines, 'line'));
    });
  }
  const folded = (await log.queries()).map((query) => (keepAliases ? query : { ...query, aliases: [] }));
  if (logs.length > 0 && folded.length === 0) {
    const causes = logs.map((file) => locate(file.path, { message: describeUseless(file) }));
    throw new InputError('INVALID_VALUE', [...causes, 'A file of one query must end in .rq or .sparql.'].join('\n'));
  }
  return { files, logs, folded };
}
