import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from './input-error.js';
import { concatBytes, ENCODING_HEAD_BYTES, StrictDecoder } from './text.js';

const PIECE_BYTES = 1 << 18;

/** The same bytes, with a first chunk that is long enough to tell their kind by. There always is a first chunk. */
async function* withFullHead(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of input) {
    const bytes: Uint8Array = head ? concatBytes(head, chunk) : chunk;
    head = head && bytes.length < ENCODING_HEAD_BYTES ? Uint8Array.from(bytes) : undefined;
    if (!head) yield bytes;
  }
  if (head) yield head;
}

async function* gunzip(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    // A failure of either stage destroys the last one, and so is thrown here.
    yield* pipeline(input, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw new InputError('SYNTAX', 'The gzip data is cut off before its end.');
    throw code === 'Z_DATA_ERROR' ? new InputError('SYNTAX', `The gzip data is damaged: ${message}.`) : error;
  }
}

/** The bytes of a file, unpacked if it is gzipped. The first chunk is long enough to tell their encoding by. */
export async function* uncompressed(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const chunks = withFullHead(input);
  try {
    const head: Uint8Array = (await chunks.next()).value;
    const all = (async function* (): AsyncGenerator<Uint8Array> {
      yield head;
      yield* chunks;
    })();
    yield* head[0] === 0x1f && head[1] === 0x8b ? withFullHead(gunzip(all)) : all;
  } finally {
    // Not awaited: it queues behind a read that is still waiting for a stalled sender.
    chunks.return(undefined).catch(() => {});
  }
}

/** The text of a file, gzipped or not, in pieces of bounded size. */
export async function* streamText(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: StrictDecoder | undefined;
  for await (const chunk of uncompressed(input)) {
    decoder ??= new StrictDecoder(chunk);
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield decoder.decode(chunk.subarray(at, at + PIECE_BYTES), false);
  }
  if (decoder) yield decoder.decode(new Uint8Array(), true);
}
