import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { type BodyLimits, readBody } from '../../http/read-body.js';
import { InputError } from '../../rdf/input-error.js';
import { type Limits, limitVariable } from '../../service/limits.js';

const MAX_SILENCE_SECONDS = { bodyBytes: 60, uploadBytes: 120 };

export function bodyLimits(limits: Limits, name: keyof typeof MAX_SILENCE_SECONDS): BodyLimits {
  return { maxBytes: limits[name], maxSilenceSeconds: MAX_SILENCE_SECONDS[name], setting: limitVariable(name) };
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
