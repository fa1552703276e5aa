import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { readBody } from '../api/http/request-body.js';
import { InputError } from '../rdf/input-error.js';
import { Refusal } from './refusal.js';

const BODY_LIMITS = { maxBytes: 1_000_000, maxSilenceSeconds: 30 };
const FORM = 'application/x-www-form-urlencoded';
const DIRECT = 'application/sparql-query';
const DATASET_PARAMETERS = ['default-graph-uri', 'named-graph-uri'];
const NO_UPDATES = 'SPARQL Update is not supported: this endpoint only reads. Send changes to the source of the views.';

type Field = readonly [name: string, value: string];

/** `URLSearchParams` would put U+FFFD for bytes that are not UTF-8, and another query would be answered. */
function fieldsIn(encoded: string): Field[] {
  const decode = (text: string): string =>
    decodeURIComponent(text.replaceAll('+', ' ').replace(/%(?![\da-f]{2})/gi, '%25'));
  try {
    return encoded.split('&').map((pair) => {
      const [name, ...value] = pair.split('=');
      return [decode(name), decode(value.join('='))];
    });
  } catch {
    throw new Refusal(400, 'A parameter is not percent-encoded UTF-8.');
  }
}

async function bodyText(request: IncomingMessage): Promise<string> {
  const bytes = await buffer(readBody(request, BODY_LIMITS)).catch((error) => {
    throw error instanceof InputError ? new Refusal(413, error.message) : error;
  });
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal(400, 'The body is not UTF-8.');
  }
}

async function bodyFields(request: IncomingMessage): Promise<Field[]> {
  const { 'content-type': header = '', 'content-encoding': encoding = 'identity' } = request.headers;
  const type = header.split(';')[0].trim().toLowerCase();
  if (type === 'application/sparql-update') throw new Refusal(400, NO_UPDATES);
  if (type !== FORM && type !== DIRECT)
    throw new Refusal(415, `The Content-Type of a POST must be ${FORM} or ${DIRECT}.`);
  const charset = /;\s*charset="?([^";\s]*)/i.exec(header)?.[1] ?? 'utf-8';
  // A form is percent-encoded UTF-8, whatever some libraries call it.
  if (type === DIRECT && !/^(utf-?8|us-ascii)$/i.test(charset)) throw new Refusal(415, 'The charset must be UTF-8.');
  if (encoding.toLowerCase() !== 'identity') throw new Refusal(415, 'The body must not be compressed.');
  const text = await bodyText(request);
  return type === FORM ? fieldsIn(text) : [['query', text]];
}

/** The query of a request, by Section 2.1 of the SPARQL 1.1 Protocol. `search` follows the URL's question mark. */
export async function queryIn(request: IncomingMessage, search: string): Promise<string> {
  const fields = [...fieldsIn(search), ...(request.method === 'POST' ? await bodyFields(request) : [])];
  if (fields.some(([name]) => name === 'update')) throw new Refusal(400, NO_UPDATES);
  // Query forms send an empty one.
  const dataset = fields.find(([name, value]) => DATASET_PARAMETERS.includes(name) && value !== '');
  if (dataset) {
    throw new Refusal(400, `${dataset[0]} is not supported. The source that the views are built from sets the graph.`);
  }
  const queries = fields.filter(([name]) => name === 'query');
  if (queries.length === 1) return queries[0][1];
  const advice = `Send one as the parameter "query" of a GET or a POST, or as a body of the type ${DIRECT}.`;
  throw new Refusal(400, `The request has ${queries.length > 0 ? 'more than one' : 'no'} query. ${advice}`);
}
