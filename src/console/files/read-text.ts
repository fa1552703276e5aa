import { decodeText, StrictDecoder } from '../../rdf/text.js';
import { naming } from '../api/problems.js';
import { bytes } from '../format.js';
import type { PickedFile } from './picked-file.js';

/** Such texts travel inside one GraphQL request. Data is streamed, and has no such limit. */
const MAX_TEXT_BYTES = 32_000_000;

/** Unpacks a gzipped file, whatever its name, and stops soon after `enough` bytes. */
async function readBytes(file: File, enough: number): Promise<Uint8Array> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return new Uint8Array(await file.slice(0, enough + 1).arrayBuffer());
  const reader = file.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const pieces: BlobPart[] = [];
  for (let length = 0; length <= enough; ) {
    const { value } = await reader.read().catch(() => Promise.reject(new Error('The gzip data is damaged.')));
    if (!value) break;
    pieces.push(value);
    length += value.length;
  }
  await reader.cancel().catch(() => {});
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export function readText({ file, path }: PickedFile): Promise<string> {
  return naming(path, async () => {
    const content = await readBytes(file, MAX_TEXT_BYTES);
    if (content.length <= MAX_TEXT_BYTES) return decodeText(content);
    throw new Error(`A schema, a query, or a log beside others may hold at most ${bytes(MAX_TEXT_BYTES)} of text.`);
  });
}

/** The start of a file, or nothing if it is no text. Whoever reads all of it reports why. */
export async function readStart({ file }: PickedFile): Promise<string> {
  try {
    const start = await readBytes(file, 32_768);
    return new StrictDecoder(start).decode(start, false);
  } catch {
    return '';
  }
}
