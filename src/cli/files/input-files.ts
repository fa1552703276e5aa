import { access, constants, readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { causeOf } from '../../client/cause.js';
import { isGzip } from '../../client/gunzip.js';
import { decodeText } from '../../rdf/text.js';
import { formatBytes } from '../display/quantities.js';
import { mistakeIn, naming } from '../failure.js';
import { onPath } from './file-faults.js';

/** Schemas and queries travel inside one GraphQL request. Data is streamed, and has no such limit. */
const MAX_TEXT_BYTES = 32_000_000;

export interface InputFile {
  readonly path: string;
  /** 0 for a pipe. */
  readonly bytes: number;
}

export interface TextFile {
  readonly path: string;
  readonly text: string;
}

/** Does not open the file, since a pipe can be read only once. */
export function findInputFile(path: string): Promise<InputFile> {
  return onPath(path, async () => {
    const status = await stat(path);
    if (status.isDirectory()) throw mistakeIn(path, 'INVALID_VALUE', 'This is a folder, not a file.');
    await access(path, constants.R_OK);
    return { path, bytes: status.size };
  });
}

function tooLarge(path: string): Error {
  const limit = formatBytes(MAX_TEXT_BYTES);
  return mistakeIn(path, 'LIMIT_EXCEEDED', `A schema or a query may hold at most ${limit} of text.`);
}

async function unpack(path: string, packed: Uint8Array): Promise<Uint8Array> {
  try {
    return await promisify(gunzip)(packed, { maxOutputLength: MAX_TEXT_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path);
    throw mistakeIn(path, 'SYNTAX', `The gzip data is damaged: ${causeOf(error)}.`);
  }
}

/** Unpacks a gzipped file, whatever its name. */
export async function readTextFile(path: string): Promise<TextFile> {
  if ((await findInputFile(path)).bytes > MAX_TEXT_BYTES) throw tooLarge(path);
  const stored = await onPath(path, () => readFile(path));
  const bytes = isGzip(stored) ? await unpack(path, stored) : stored;
  return { path, text: await naming(path, () => decodeText(bytes)) };
}

export function readTextFiles(paths: readonly string[]): Promise<TextFile[]> {
  return Promise.all(paths.map(readTextFile));
}
