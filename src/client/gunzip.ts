import { corrupt, declaredLength, HEADER_BYTES, requireLength } from '../engine/snapshot-frame.js';
import { InputError } from '../rdf/input-error.js';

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

/** Unpacks no more than the snapshot's header declares, and stops at once on content that is no snapshot. */
export async function gunzipSnapshot(packed: Uint8Array): Promise<Uint8Array> {
  const reader = slicesOf(packed).pipeThrough(new DecompressionStream('gzip')).getReader();
  let bytes: Uint8Array = new Uint8Array(0);
  let filled = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const end = filled + next.value.length;
      if (filled < HEADER_BYTES) {
        const start = Uint8Array.of(...bytes, ...next.value.subarray(0, HEADER_BYTES - filled));
        bytes = new Uint8Array(end < HEADER_BYTES ? end : declaredLength(start));
        bytes.set(start);
      }
      if (end > bytes.length) requireLength(end, bytes.length);
      bytes.set(next.value, filled);
      filled = end;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw corrupt('its gzip data is damaged or cut short');
    // The stream may have failed too by now, which changes nothing about the cause.
    await reader.cancel().catch(() => undefined);
    throw error;
  }
  return bytes.subarray(0, filled);
}
