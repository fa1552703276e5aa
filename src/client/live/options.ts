import { InputError } from '../../rdf/input-error.js';
import type { SyncError } from './sync-error.js';

export interface ConnectOptions {
  /** The service's GraphQL URL. In a browser it may be relative. */
  readonly url: string | URL;
  /** The view set's name. */
  readonly viewSet: string;
  /** Sent as a bearer token, to the origin of `url` alone. */
  readonly token?: string;
  /** A folder for a copy of the view set, to start from while the service is down. It is made if need be. */
  readonly copyDir?: string;
  /** The shortest time between two writes of the copy. 60 by default. */
  readonly copyIntervalSeconds?: number;
  /** With a copy, how long `connect` waits for the service's present version. 2 by default. */
  readonly copyWaitSeconds?: number;
  /** The address of a proxy or CDN, which takes the place of the origin in the URLs of snapshots and changes. */
  readonly downloadFrom?: string | URL;
  /** How long `connect` waits for a first version. 300 by default. */
  readonly timeoutSeconds?: number;
  /** How many failed attempts at a first version make `connect` give up. 5 by default. */
  readonly startAttempts?: number;
  /** A connection or a download that brings no byte for this long is given up. 30 by default. */
  readonly silenceSeconds?: number;
  /** The longest pause between two attempts. 10 by default. */
  readonly maxRetrySeconds?: number;
  /** Makes `connect` give up. It has no effect once `connect` has resolved. */
  readonly signal?: AbortSignal;
  /** As `on('error')`, but it also hears of what goes wrong before `connect` resolves. */
  readonly onError?: (error: SyncError) => unknown;
}

const DEFAULTS = {
  copyIntervalSeconds: 60,
  copyWaitSeconds: 2,
  timeoutSeconds: 300,
  startAttempts: 5,
  silenceSeconds: 30,
  maxRetrySeconds: 10,
};

type Amounts = typeof DEFAULTS;

const MAY_BE_ZERO: readonly string[] = ['copyIntervalSeconds', 'copyWaitSeconds'];

export interface Settings extends Amounts, Pick<ConnectOptions, 'viewSet' | 'token' | 'copyDir'> {
  readonly url: URL;
  readonly downloadFrom?: URL;
}

function invalid(option: string, expected: string): InputError {
  return new InputError('INVALID_VALUE', `The option ${option} must be ${expected}.`);
}

function webAddress(option: string, value: string | URL, example: string): URL {
  const page = globalThis.location?.href;
  const url = value && URL.canParse(value, page) ? new URL(value, page) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw invalid(option, `an http or https URL, such as ${example}`);
  if (url.username || url.password) throw invalid(option, 'a URL without a user name or a password');
  return url;
}

function amountsOf(options: ConnectOptions): Amounts {
  const amounts = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof Amounts)[]) {
    const value = options[name] ?? DEFAULTS[name];
    const mayBeZero = MAY_BE_ZERO.includes(name);
    if (typeof value !== 'number' || !(mayBeZero ? value >= 0 : value > 0)) {
      throw invalid(name, mayBeZero ? 'a number, 0 or more' : 'a number above 0');
    }
    amounts[name] = value;
  }
  return amounts;
}

export function settingsOf(options: ConnectOptions): Settings {
  if (typeof options !== 'object' || !options) {
    throw new InputError('INVALID_VALUE', 'connect takes an object with url and viewSet.');
  }
  const { viewSet, token, copyDir, downloadFrom } = options;
  const url = webAddress('url', options.url, 'http://127.0.0.1:4000/graphql');
  if (typeof viewSet !== 'string' || viewSet === '') throw invalid('viewSet', "a view set's name");
  // Left to fetch, the complaint would quote the token.
  if (token && (typeof token !== 'string' || !/^[\x21-\x7e]+$/.test(token))) {
    throw invalid('token', 'printable ASCII, without spaces or line breaks');
  }
  if (copyDir !== undefined && (typeof copyDir !== 'string' || copyDir === '')) {
    throw invalid('copyDir', "a folder's path");
  }
  const mirror = downloadFrom ? webAddress('downloadFrom', downloadFrom, 'https://cdn.example.org') : undefined;
  return { ...amountsOf(options), url, viewSet, token, copyDir, downloadFrom: mirror };
}
