import { declaredLength, HEADER_BYTES, requireLength } from '../engine/format/frame.js';

/** Reads into one buffer no more than the snapshot's header declares, and stops at once on content that is no snapshot. */
export async function collectSnapshot(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = stream.getReader();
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
    // The stream may have failed too by now, which changes nothing about the cause.
    await reader.cancel().catch(() => undefined);
    throw error;
  }
  return bytes.subarray(0, filled);
}
