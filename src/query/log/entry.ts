import { InputError } from '../../rdf/input-error.js';
import { datasetIn, withDataset } from '../template/dataset-clauses.js';
import { keywordsIn } from '../template/scan.js';

/** What one line of a log says. */
export interface LogEntry {
  readonly sparql: string;
  /** How often it ran. */
  readonly count: number;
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

/**
 * From a request line, a URL, or the body of a form. The request's dataset counts only for a query that speaks of graphs
 * itself. Any other is one of the source's default graph, under a name that applications call.
 */
function queryParameter(request: string): string | undefined {
  const target = request.replace(PROTOCOL, '');
  const value = QUERY_PARAMETER.exec(target)?.[1];
  if (!value) return undefined;
  const sparql = formDecoded(value);
  const fields = [...target.matchAll(DATASET_PARAMETER)];
  if (fields.length === 0 || !keywordsIn(sparql).some((word) => word === 'graph' || word === 'from')) return sparql;
  const dataset = datasetIn(fields.map(([, name, graph]) => [name, formDecoded(graph)]));
  return dataset ? withDataset(sparql, dataset) : sparql;
}

function fromAccessLog([, method, target, closingQuote]: RegExpExecArray): string | undefined {
  if (!closingQuote) throw new InputError('SYNTAX', 'The request is cut off.');
  // A browser sends OPTIONS ahead of the real request, which would then count twice.
  if (method === 'OPTIONS') return undefined;
  // nginx writes a quote as \x22, and Apache as \".
  return queryParameter(target.replace(/\\x([\da-f]{2})|\\(["\\])/gi, (_, hex, sign) => sign ?? `%${hex}`));
}

function fromText(text: string): string | undefined {
  const request = REQUEST.exec(text);
  // This comes first, because the line may start with a host such as ask.example.org.
  if (request && PROTOCOL.test(request[2])) return fromAccessLog(request);
  if (PLAIN_QUERY.test(text)) return text;
  // An encoder that writes a space as %20 means a plus by "+".
  if (ENCODED_QUERY.test(text)) return decoded(text.includes('%20') ? text : text.replaceAll('+', ' '));
  return request ? fromAccessLog(request) : queryParameter(text);
}

function parseJson(line: string): object {
  try {
    return JSON.parse(line);
  } catch {
    throw new InputError('SYNTAX', 'The line is not well-formed JSON.');
  }
}

function fromJson(line: string): LogEntry | undefined {
  const fields = new Map(Object.entries(parseJson(line)).map(([name, value]) => [name.trim().toLowerCase(), value]));
  const texts = (names: readonly string[]): string[] =>
    names.map((name) => fields.get(name)).filter((value) => typeof value === 'string' && value !== '');
  const [stated] = texts(QUERY_FIELDS);
  // A query's own text has spaces, and may well hold "?query=".
  const sparql = stated
    ? (/\s/.test(stated) ? stated : fromText(stated)) || stated
    : texts(REQUEST_FIELDS).map(queryParameter).find(Boolean);
  if (sparql === undefined) return undefined;
  const written = COUNT_FIELDS.map((name) => fields.get(name)).find((value) => value != null) ?? 1;
  const count = typeof written === 'string' ? Number(written) : written;
  if (typeof count === 'number' && count > 0 && count <= Number.MAX_SAFE_INTEGER) return { sparql, count };
  throw new InputError('INVALID_VALUE', 'The count is not a number above 0 and below 2^53.');
}

/** Each line tells its own format. Undefined if it holds no query. Throws `InputError`. */
export function readEntry(line: string): LogEntry | undefined {
  if (line.includes('\uFFFD')) throw new InputError('SYNTAX', 'The line holds bytes that are no valid text.');
  if (line.startsWith('{')) return fromJson(line);
  const sparql = fromText(line);
  return sparql === undefined ? undefined : { sparql, count: 1 };
}
