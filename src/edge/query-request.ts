import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { readBody } from '../http/read-body.js';
import { datasetIn, type RequestDataset } from '../query/template/dataset-clauses.js';
import { InputError } from '../rdf/input-error.js';
import { Refusal } from './refusal.js';

const BODY_LIMITS = { maxBytes: 1_000_000, maxSilenceSeconds: 30 };
const FORM = 'application/x-www-form-urlencoded';
const DIRECT = 'application/sparql-query';
export const NO_UPDATES =
  'SPARQL Update is not supported: this endpoint only reads. Send changes to the source of the views.';

/** A request for one query, with all that is needed to send it on. */
export interface QueryRequest {
  readonly sparql: string;
  readonly dataset: RequestDataset | undefined;
  readonly method: string;
  /** What follows the URL's question mark. */
  readonly search: string;
  readonly accept: string | undefined;
  readonly contentType: string | undefined;
  readonly body: Uint8Array | undefined;
}

type Field = readonly [name: string, value: string];

function decode(encoded: string): string {
  const spaced = encoded.replaceAll('+', ' ');
  try {
    return decodeURIComponent(spaced);
  } catch {
    // A percent sign that begins no escape stands for itself.
    return decodeURIComponent(spaced.replace(/%(?![\da-f]{2})/gi, '%25'));
  }
}

/** `URLSearchParams` would put U+FFFD for bytes that are not UTF-8, and another query would be answered. */
function fieldsIn(encoded: string): Field[] {
  try {
    return encoded.split('&').map((pair) => {
      const cut = pair.includes('=') ? pair.indexOf('=') : pair.length;
      return [decode(pair.slice(0, cut)), decode(pair.slice(cut + 1))];
    });
  } catch {
    throw new Refusal(400, 'A parameter is not percent-encoded UTF-8.');
  }
}

/** Whether the body is a form, and not the query itself. */
function isForm({
  'content-type': header = '',
  'content-encoding': encoding = 'identity',
}: IncomingHttpHeaders): boolean {
  const type = header.split(';')[0].trim().toLowerCase();
  if (type === 'application/sparql-update') throw new Refusal(400, NO_UPDATES);
  if (type !== FORM && type !== DIRECT)
    throw new Refusal(415, `The Content-Type of a POST must be ${FORM} or ${DIRECT}.`);
  const charset = /;\s*charset="?([^";\s]*)/i.exec(header)?.[1] ?? 'utf-8';
  // A form is percent-encoded UTF-8, whatever some libraries call it.
  if (type === DIRECT && !/^(utf-?8|us-ascii)$/i.test(charset)) throw new Refusal(415, 'The charset must be UTF-8.');
  if (encoding.toLowerCase() !== 'identity') throw new Refusal(415, 'The body must not be compressed.');
  return type === FORM;
}

async function readPost(request: IncomingMessage): Promise<{ body: Uint8Array; fields: Field[] }> {
  const hasFields = isForm(request.headers);
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of readBody(request, BODY_LIMITS)) chunks.push(chunk);
  } catch (error) {
    throw error instanceof InputError ? new Refusal(413, error.message) : error;
  }
  const body = Buffer.concat(chunks);
  if (!isUtf8(body)) throw new Refusal(400, 'The body is not UTF-8.');
  const text = body.toString().replace(/^\uFEFF/, '');
  return { body, fields: hasFields ? fieldsIn(text) : [['query', text]] };
}

/** By Section 2.1 of the SPARQL 1.1 Protocol. `search` follows the URL's question mark. */
export async function readQueryRequest(request: IncomingMessage, search: string): Promise<QueryRequest> {
  const { method = 'GET', headers } = request;
  const post = method === 'POST' ? await readPost(request) : undefined;
  const fields = [...fieldsIn(search), ...(post?.fields ?? [])];
  if (fields.some(([name]) => name === 'update')) throw new Refusal(400, NO_UPDATES);
  const queries = fields.filter(([name]) => name === 'query');
  if (queries.length !== 1) {
    const advice = `Send one as the parameter "query" of a GET or a POST, or as a body of the type ${DIRECT}.`;
    throw new Refusal(400, `The request has ${queries.length > 0 ? 'more than one' : 'no'} query. ${advice}`);
  }
  return {
    sparql: queries[0][1],
    dataset: datasetIn(fields),
    method,
    search,
    accept: headers.accept,
    contentType: headers['content-type'],
    body: post?.body,
  };
}
