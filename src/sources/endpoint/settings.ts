import { unescape as percentDecode } from 'node:querystring';
import { printable } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { checkIri } from '../../rdf/term.js';
import { checkLength } from '../guard/length.js';
import type { SourceGuard } from '../guard/source-guard.js';

export type Credentials =
  | { readonly type: 'basic'; readonly user: string; readonly password: string }
  | { readonly type: 'bearer'; readonly token: string };

/** Credentials as a user gives them. */
export interface CredentialFields {
  readonly user?: string | null;
  readonly password?: string | null;
  readonly token?: string | null;
}

export interface EndpointSettings {
  readonly endpoint: string;
  /** The only named graphs that are read. The default graph is their merge. With none, the graphs are the server's. */
  readonly graphs?: readonly string[];
  readonly credentials?: Credentials;
  /** For one request, up to the last byte of its answer. */
  readonly timeoutSeconds?: number;
  readonly maxConcurrentRequests?: number;
  /** Whether a blank node has the same label in every response. */
  readonly stableBlankNodes?: boolean;
  /** Absent where the operator, not a team, names the endpoint. */
  readonly guard?: SourceGuard;
}

/** Settings that have been checked and completed. */
export interface Endpoint extends Required<Omit<EndpointSettings, 'endpoint' | 'credentials' | 'guard'>> {
  /** Without user and password. */
  readonly url: URL;
  readonly authorization?: string;
  readonly guard?: SourceGuard;
  /** Makes a text from the server or the network fit for a message. */
  redact(text: string): string;
}

/** Node's fetch waits no longer than this for a response to begin. */
const MAX_TIMEOUT_SECONDS = 300;
const MAX_CONCURRENT_REQUESTS = 64;
const MAX_QUOTED_CHARACTERS = 300;
/** A shorter value in a URL's query is a switch, and hiding it would garble every message. */
const MIN_KEY_CHARACTERS = 4;
const KEY_IN_PATH = /(?<![\w-])(?=[\w-]*\d)[\w-]{20,}/g;

function invalid(message: string): InputError {
  return new InputError('INVALID_VALUE', message);
}

/** The URL less every part that may hold a password or a key. */
export function displayUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname.replace(/;.*/, '').replace(KEY_IN_PATH, '***')}`;
}

export function isHttp({ protocol }: URL): boolean {
  return protocol === 'http:' || protocol === 'https:';
}

export function credentialsIn({ user, password, token }: CredentialFields): Credentials | undefined {
  if (user == null && password == null) return token == null ? undefined : { type: 'bearer', token };
  if (token != null) throw new InputError('CONFLICT', 'Give a user and a password, or a token, but not both.');
  if (user == null) throw new InputError('INVALID_VALUE', 'A password needs a user.');
  return { type: 'basic', user, password: password ?? '' };
}

function authorizationFor(credentials: Credentials): string {
  if (credentials.type === 'bearer') {
    if (!/^[!-~]+$/.test(credentials.token)) throw invalid('A Bearer token is printable ASCII, without spaces.');
    return `Bearer ${credentials.token}`;
  }
  if (credentials.user.includes(':')) throw invalid('A user name for Basic authentication cannot hold a colon.');
  return `Basic ${Buffer.from(`${credentials.user}:${credentials.password}`).toString('base64')}`;
}

function redactor(url: URL, passwords: readonly string[]): (text: string) => string {
  const parameters = [...url.search.split(/[?&]/), ...url.pathname.split(';').slice(1)].map((pair) =>
    pair.slice(pair.indexOf('=') + 1),
  );
  const keys = [...parameters, ...url.searchParams.values(), ...(url.pathname.match(KEY_IN_PATH) ?? [])];
  const secrets = [...passwords.filter(Boolean), ...keys.filter((key) => key.length >= MIN_KEY_CHARACTERS)]
    .flatMap((secret) => [
      secret,
      JSON.stringify(secret).slice(1, -1),
      `${new URLSearchParams({ s: secret })}`.slice(2),
    ])
    .sort((a, b) => b.length - a.length);
  return (text: string): string => {
    const hidden = secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
    const line = hidden.replace(/\s+/g, ' ').trim();
    return printable(line.length > MAX_QUOTED_CHARACTERS ? `${line.slice(0, MAX_QUOTED_CHARACTERS)}…` : line);
  };
}

export function resolveSettings(settings: EndpointSettings): Endpoint {
  const { graphs = [], timeoutSeconds = 60, maxConcurrentRequests = 2, stableBlankNodes = false } = settings;
  checkLength('The URL of the endpoint', settings.endpoint);
  const url = URL.canParse(settings.endpoint) ? new URL(settings.endpoint) : undefined;
  // The text is not repeated: nobody can tell where in a malformed URL the password is.
  if (!url || !isHttp(url)) throw invalid('The endpoint is not a URL that starts with http:// or https://.');
  if (!url.username && url.port && `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw invalid(
      'The endpoint has an @ after its port. Write that as %40, and /, ? and # in a password as %2F, %3F and %23.',
    );
  }
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
    throw invalid(`The time-out must be above 0 and at most ${MAX_TIMEOUT_SECONDS} seconds.`);
  }
  if (
    !Number.isInteger(maxConcurrentRequests) ||
    maxConcurrentRequests < 1 ||
    maxConcurrentRequests > MAX_CONCURRENT_REQUESTS
  ) {
    throw invalid(`The cap on concurrent requests must be a whole number from 1 to ${MAX_CONCURRENT_REQUESTS}.`);
  }
  const [user, password] = [percentDecode(url.username), percentDecode(url.password)];
  const inUrl: Credentials | undefined = user || password ? { type: 'basic', user, password } : undefined;
  if (inUrl && settings.credentials) throw invalid('Credentials are given both in the URL and beside it. Drop one.');
  const credentials = settings.credentials ?? inUrl;
  const authorization = credentials && authorizationFor(credentials);
  checkLength('The Authorization header', authorization ?? '');
  // A user name without a password is a key.
  const secret = credentials?.type === 'basic' ? credentials.password || credentials.user : '';
  const redact = redactor(url, [secret, url.password, authorization?.split(' ')[1] ?? '']);
  Object.assign(url, { username: '', password: '', hash: '' });
  const distinctGraphs = [...new Set(graphs.map(checkIri))];
  return {
    url,
    authorization,
    guard: settings.guard,
    redact,
    graphs: distinctGraphs,
    timeoutSeconds,
    maxConcurrentRequests,
    stableBlankNodes,
  };
}
