import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { InputError } from '../../rdf/input-error.js';
import { type Limits, limitVariable } from '../../service/limits.js';

interface BodyLimits {
  readonly maxBytes: number;
  /** Counts only while the service waits for the client, not while the client waits for the service. */
  readonly maxSilenceSeconds: number;
  /** The variable that sets `maxBytes`, if one does. */
  readonly setting?: string;
}

const MAX_SILENCE_SECONDS = { bodyBytes: 60, uploadBytes: 120 };

export function bodyLimits(limits: Limits, name: keyof typeof MAX_SILENCE_SECONDS): BodyLimits {
  return { maxBytes: limits[name], maxSilenceSeconds: MAX_SILENCE_SECONDS[name], setting: limitVariable(name) };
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

/** The reader knows gzip by its first bytes, and would take any other encoding for a syntax error. */
function checkEncoding({ 'content-encoding': encoding = 'identity' }: IncomingHttpHeaders): void {
  if (/^(identity|(x-)?gzip)$/i.test(encoding)) return;
  throw new InputError('UNSUPPORTED', `The Content-Encoding ${JSON.stringify(encoding)} is not supported. Use gzip.`);
}

/** The body of a request that sends a file. */
export function readUpload(request: IncomingMessage, limits: Limits): AsyncIterable<Uint8Array> {
  checkEncoding(request.headers);
  return readBody(request, bodyLimits(limits, 'uploadBytes'));
}
