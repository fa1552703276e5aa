import { InputError } from '../../rdf/input-error.js';
import { datasetIn, withDataset } from '../template/dataset-clauses.js';
import { keywordsIn } from '../template/scan.js';

/** What one line of a log says. */
export interface LogEntry {
  readonly sparql: string;
  /** How often it ran. */
  readonly count: number;
}

/** A query, with the URL or the form that it was a parameter of. */
interface Request {
  readonly sparql: string;
  readonly target?: string;
}

const KEYWORD = '(?:PREFIX|BASE|SELECT|ASK|CONSTRUCT|DESCRIBE|INSERT|DELETE)\\b';
const PLAIN_QUERY = new RegExp(`^${KEYWORD}\\S*\\s`, 'i');
const ENCODED_QUERY = new RegExp(`^(?:\\+|%20|%0[9AD])*(?:${KEYWORD}|%23)`, 'i');
/** The first quoted field of the common and combined formats. A later one, the referrer, may hold a query too. */
const REQUEST = /"([A-Z]+) ([^"\\]*(?:\\.[^"\\]*)*)("?)/;
const PROTOCOL = / HTTP\/[\d.]+$/;
const QUERY_PARAMETER = /(?:^|[?&])query=([^&]*)/;
const DATASET_PARAMETER = /(?:^|[?&])((?:default|named)-graph-uri)=([^&]*)/g;

const QUERY_FIELDS = ['query', 'sparql'];
const COUNT_FIELDS = ['count', 'weight'];
const REQUEST_FIELDS = ['request', 'request_uri', 'url', 'uri', 'path', 'args', 'query_string', 'request_body', 'body'];

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError('SYNTAX', 'The URL encoding is cut off, or is not of UTF-8.');
  }
}

function formDecoded(value: string): string {
  return decoded(value.replaceAll('+', ' '));
}

/** From a request line, a URL, or the body of a form. */
function queryParameter(request: string): Request | undefined {
  const target = request.replace(PROTOCOL, '');
  const value = QUERY_PARAMETER.exec(target)?.[1];
  return value ? { sparql: formDecoded(value), target } : undefined;
}

function speaksOfGraphs(sparql: string): boolean {
  return keywordsIn(sparql).some((word) => word === 'graph' || word === 'from');
}

/** The query, with the dataset of its request if that counts. */
function sparqlOf({ sparql, target = '' }: Request, keepsDatasets: boolean): string {
  const fields = [...target.matchAll(DATASET_PARAMETER)];
  if (fields.length === 0 || !(keepsDatasets || speaksOfGraphs(sparql))) return sparql;
  const dataset = datasetIn(fields.map(([, name, graph]) => [name, formDecoded(graph)]));
  return dataset ? withDataset(sparql, dataset) : sparql;
}

function fromAccessLog([, method, target, closingQuote]: RegExpExecArray): Request | undefined {
  if (!closingQuote) throw new InputError('SYNTAX', 'The request is cut off.');
  // A browser sends OPTIONS ahead of the real request, which would then count twice.
  if (method === 'OPTIONS') return undefined;
  // nginx writes a quote as \x22, and Apache as \".
  return queryParameter(target.replace(/\\x([\da-f]{2})|\\(["\\])/gi, (_, hex, sign) => sign ?? `%${hex}`));
}

function fromText(text: string): Request | undefined {
  const request = REQUEST.exec(text);
  // This comes first, because the line may start with a host such as ask.example.org.
  if (request && PROTOCOL.test(request[2])) return fromAccessLog(request);
  if (PLAIN_QUERY.test(text)) return { sparql: text };
  // An encoder that writes a space as %20 means a plus by "+".
  if (ENCODED_QUERY.test(text)) return { sparql: text.includes('%20') ? decoded(text) : formDecoded(text) };
  return request ? fromAccessLog(request) : queryParameter(text);
}

function parseJson(line: string): object {
  try {
    return JSON.parse(line);
  } catch {
    throw new InputError('SYNTAX', 'The line is not well-formed JSON.');
  }
}

function fromJson(line: string, keepsDatasets: boolean): LogEntry | undefined {
  const fields = new Map(Object.entries(parseJson(line)).map(([name, value]) => [name.trim().toLowerCase(), value]));
  const texts = (names: readonly string[]): string[] =>
    names.map((name) => fields.get(name)).filter((value) => typeof value === 'string' && value !== '');
  const [stated] = texts(QUERY_FIELDS);
  // A query's own text has spaces, and may well hold "?query=".
  const request = stated
    ? (!/\s/.test(stated) && fromText(stated)) || { sparql: stated }
    : texts(REQUEST_FIELDS).map(queryParameter).find(Boolean);
  if (!request) return undefined;
  const sparql = sparqlOf(request, keepsDatasets);
  const written = COUNT_FIELDS.map((name) => fields.get(name)).find((value) => value != null) ?? 1;
  const count = typeof written === 'string' ? Number(written) : written;
  if (typeof count === 'number' && count > 0 && count <= Number.MAX_SAFE_INTEGER) return { sparql, count };
  throw new InputError('INVALID_VALUE', 'The count is not a number above 0 and below 2^53.');
}

/**
 * Each line tells its own format. Undefined if it holds no query. Throws `InputError`. Without `keepsDatasets`, a
 * request's `default-graph-uri` and `named-graph-uri` count only if its query has GRAPH or FROM. Any other query is then
 * one of the source's default graph, and applications that call it by its name keep their answers.
 */
export function readEntry(line: string, keepsDatasets = false): LogEntry | undefined {
  if (line.includes('\uFFFD')) throw new InputError('SYNTAX', 'The line holds bytes that are no valid text.');
  if (line.startsWith('{')) return fromJson(line, keepsDatasets);
  const request = fromText(line);
  return request && { sparql: sparqlOf(request, keepsDatasets), count: 1 };
}
