import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import * as http from 'node:http';
import * as https from 'node:https';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { causeOf } from '../../client/cause.js';
import type { ReadWarning } from '../../rdf/warning.js';
import { type Connection, readReply, unreachable } from './connection.js';
import { fetchPatiently, waitsToRetry } from './patience.js';

interface UploadReply {
  /** How many the source now holds. */
  readonly triples: number;
  readonly warnings?: readonly ReadWarning[];
}

interface RawReply {
  readonly status?: number;
  readonly retryAfter?: string;
  readonly body: string;
}

/** It avoids `fetch`, which gives up on an answer after five minutes: a large load takes longer. */
async function sendFile(
  connection: Connection,
  url: string,
  path: string,
  onSent: (bytes: number) => void,
): Promise<RawReply> {
  const { request } = url.startsWith('https:') ? https : http;
  // Relative IRIs are resolved against the file's own URL, as RFC 3986 has it.
  const headers = { ...connection.headersFor(url), 'content-location': pathToFileURL(path).href };
  const upload = request(url, { method: 'POST', headers, signal: connection.signal });
  const file = createReadStream(path);
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      upload.on('response', resolve).on('error', (error) => reject(unreachable(url, error)));
      file.on('error', (error) => reject(new Error(`${path} cannot be read: ${causeOf(error)}`)));
      file.on('data', () => onSent(file.bytesRead)).pipe(upload);
    });
    return { status: response.statusCode, retryAfter: response.headers['retry-after'], body: await text(response) };
  } finally {
    // A syntax error is answered while the rest of the file is still on its way.
    file.destroy();
    upload.destroy();
  }
}

/** Adds a file's triples to a hosted source. */
export async function uploadFile(
  connection: Connection,
  url: string,
  path: string,
  onSent: (bytes: number) => void,
): Promise<UploadReply> {
  for (let attempt = 1; ; attempt++) {
    const { status, retryAfter, body } = await sendFile(connection, url, path, onSent);
    // What has been read from a pipe is gone, and the rest alone must not be sent.
    const canRetry = status !== 200 && (await stat(path)).isFile();
    if (canRetry && (await waitsToRetry(status, retryAfter, attempt, connection.signal))) continue;
    return readReply<UploadReply>(url, status, body);
  }
}

export async function* download(connection: Connection, url: string): AsyncGenerator<Uint8Array> {
  const failed = (error: unknown): never => {
    throw unreachable(url, error);
  };
  const response = await fetchPatiently(url, { headers: connection.headersFor(url), signal: connection.signal }).catch(
    failed,
  );
  if (response.status !== 200) readReply(url, response.status, await response.text());
  try {
    yield* response.body ?? [];
  } catch (error) {
    failed(error);
  }
}
