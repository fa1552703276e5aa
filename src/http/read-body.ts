import type { IncomingMessage } from 'node:http';
import { InputError } from '../rdf/input-error.js';

export interface BodyLimits {
  readonly maxBytes: number;
  /** Counts only while the service waits for the client, not while the client waits for the service. */
  readonly maxSilenceSeconds: number;
  /** The variable that sets `maxBytes`, if one does. */
  readonly setting?: string;
}

/** The chunks of a body. A reader that stops early leaves the request open, so that it can still be answered. */
export async function* readBody(request: IncomingMessage, limits: BodyLimits): AsyncIterable<Uint8Array> {
  const { maxBytes, maxSilenceSeconds, setting } = limits;
  const limit = `${maxBytes} bytes${setting ? ` (${setting})` : ''}`;
  const checkSize = (bytes: number): void => {
    if (bytes > maxBytes) throw new InputError('LIMIT_EXCEEDED', `The body is past the limit of ${limit}.`);
  };
  const awaitClient = (): NodeJS.Timeout => setTimeout(() => request.destroy(), maxSilenceSeconds * 1000);

  checkSize(Number(request.headers['content-length'] ?? 0));
  let bytes = 0;
  let silence = awaitClient();
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      clearTimeout(silence);
      bytes += chunk.length;
      checkSize(bytes);
      yield chunk;
      silence = awaitClient();
    }
  } finally {
    clearTimeout(silence);
  }
}
