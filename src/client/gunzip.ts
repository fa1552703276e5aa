import { corrupt } from '../engine/format/frame.js';
import { InputError } from '../rdf/input-error.js';
import { collectSnapshot } from './collect-snapshot.js';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Small slices, since the decompressor unpacks all of a slice before anyone can stop it. */
const SLICE_BYTES = 65_536;

function slicesOf(bytes: Uint8Array): ReadableStream<BufferSource> {
  let at = 0;
  return new ReadableStream({
    pull(controller: ReadableStreamDefaultController<BufferSource>): void {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(new Uint8Array(bytes.subarray(at, at + SLICE_BYTES)));
      at += SLICE_BYTES;
    },
  });
}

export async function gunzipSnapshot(packed: Uint8Array): Promise<Uint8Array> {
  try {
    return await collectSnapshot(slicesOf(packed).pipeThrough(new DecompressionStream('gzip')));
  } catch (error) {
    throw error instanceof InputError ? error : corrupt('its gzip data is damaged or cut short');
  }
}
