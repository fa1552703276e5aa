import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from './input-error.js';
import { concatBytes, ENCODING_HEAD_BYTES, StrictDecoder } from './text.js';

const PIECE_BYTES = 1 << 18;
const BYTES_OF_ANY_EXPANSION = 8 * 2 ** 20;

/** For a gzipped file that someone else has sent. */
export interface UnpackingBounds {
  readonly maxBytes: number;
  /** Unpacked bytes for each packed one. A bomb is refused by this long before it would reach `maxBytes`. */
  readonly maxExpansion: number;
}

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

async function* gunzip(
  input: AsyncIterable<Uint8Array>,
  unpacker = createGunzip({ chunkSize: PIECE_BYTES }),
): AsyncGenerator<Uint8Array> {
  try {
    // A failure of either stage destroys the last one, and so is thrown here.
    yield* pipeline(input, unpacker, () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw new InputError('SYNTAX', 'The gzip data is cut off before its end.');
    throw code === 'Z_DATA_ERROR' ? new InputError('SYNTAX', `The gzip data is damaged: ${message}.`) : error;
  }
}

async function* gunzipAtMost(
  input: AsyncIterable<Uint8Array>,
  { maxBytes, maxExpansion }: UnpackingBounds,
): AsyncGenerator<Uint8Array> {
  const unpacker = createGunzip({ chunkSize: PIECE_BYTES });
  let bytes = 0;
  for await (const chunk of gunzip(input, unpacker)) {
    bytes += chunk.length;
    if (bytes > maxBytes) {
      const message = `The file unpacks to more than ${maxBytes} bytes (VIEWSMITH_MAX_DECOMPRESSED_BYTES).`;
      throw new InputError('LIMIT_EXCEEDED', message);
    }
    if (bytes > BYTES_OF_ANY_EXPANSION + maxExpansion * unpacker.bytesWritten) {
      const message = `The file unpacks to more than ${maxExpansion} times its size. If that is right, send it unpacked.`;
      throw new InputError('LIMIT_EXCEEDED', message);
    }
    yield chunk;
  }
}

/** The bytes of a file, unpacked if it is gzipped. The first chunk is long enough to tell their encoding by. */
export async function* uncompressed(
  input: AsyncIterable<Uint8Array>,
  bounds?: UnpackingBounds,
): AsyncGenerator<Uint8Array> {
  const chunks = withFullHead(input);
  try {
    const head: Uint8Array = (await chunks.next()).value;
    const all = (async function* (): AsyncGenerator<Uint8Array> {
      yield head;
      yield* chunks;
    })();
    if (head[0] !== 0x1f || head[1] !== 0x8b) yield* all;
    else yield* withFullHead(bounds ? gunzipAtMost(all, bounds) : gunzip(all));
  } finally {
    // Not awaited: it queues behind a read that is still waiting for a stalled sender.
    chunks.return(undefined).catch(() => {});
  }
}

/** The text of a file, gzipped or not, in pieces of bounded size. */
export async function* streamText(input: AsyncIterable<Uint8Array>, bounds?: UnpackingBounds): AsyncGenerator<string> {
  let decoder: StrictDecoder | undefined;
  for await (const chunk of uncompressed(input, bounds)) {
    decoder ??= new StrictDecoder(chunk);
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield decoder.decode(chunk.subarray(at, at + PIECE_BYTES), false);
  }
  if (decoder) yield decoder.decode(new Uint8Array(), true);
}
