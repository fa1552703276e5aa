import { LoadedViewSet } from '../engine/view-set.js';
import { InputError } from '../rdf/input-error.js';
import { gunzipSnapshot, isGzip } from './gunzip.js';

/** A path, a `file:` URL, or the content of a snapshot file. Gzipped content is unpacked. */
export type SnapshotSource = string | URL | Uint8Array | ArrayBuffer;

const READ_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder, not a snapshot file.',
  EACCES: 'There is no permission to read this file.',
};

async function readFile(location: string | URL): Promise<Uint8Array> {
  if (/^https?:\/\//i.test(String(location))) {
    throw new InputError('UNSUPPORTED', 'This is not a file. Fetch the snapshot and pass its bytes.');
  }
  // Unlike an import, this leaves nothing for a browser's bundler to resolve.
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  if (!files) throw new InputError('UNSUPPORTED', 'Files cannot be read here. Fetch the snapshot and pass its bytes.');
  try {
    return await files.readFile(/^file:\/\//i.test(String(location)) ? new URL(location) : location);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = READ_FAULTS[code] ?? `The file cannot be read: ${message}.`;
    throw new InputError(code === 'ENOENT' ? 'NOT_FOUND' : 'INVALID_VALUE', cause);
  }
}

async function openBytes(bytes: Uint8Array): Promise<LoadedViewSet> {
  return LoadedViewSet.open(isGzip(bytes) ? await gunzipSnapshot(bytes) : bytes);
}

/** Given a path, every error's message starts with it. Given bytes, it uses them in place. */
export async function loadSnapshot(source: SnapshotSource): Promise<LoadedViewSet> {
  if (ArrayBuffer.isView(source)) return openBytes(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (source instanceof ArrayBuffer) return openBytes(new Uint8Array(source));
  if (typeof source !== 'string' && !(source instanceof URL)) {
    throw new InputError('INVALID_VALUE', 'A snapshot must be a path, a file URL, a Uint8Array or an ArrayBuffer.');
  }
  try {
    return await openBytes(await readFile(source));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, `${source}: ${error.message}`) : error;
  }
}
