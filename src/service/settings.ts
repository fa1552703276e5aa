import { NO_PREFIXES, type Prefixes } from '../query/syntax/predefined-prefixes.js';
import { InputError } from '../rdf/input-error.js';
import { READ_CEILINGS } from '../rdf/read-limits.js';
import { parseAllowedHosts } from '../sources/guard/hosts.js';
import { DEFAULT_LIMITS, type LimitName, type Limits, limitVariable } from './limits.js';

/** The operator's choices. Every process on one database should have the same. */
export interface Settings {
  /** Without one there is a single team, and no request needs a token. */
  readonly adminToken?: string;
  /** The first encrypts the secrets of sources, and any decrypts them. */
  readonly secretKeys: readonly string[];
  /** Absent: any host when there is no admin token, and none when there is one. */
  readonly allowedSources?: readonly string[];
  /** The web pages, other than the service's own, that may call it. */
  readonly allowedOrigins: readonly string[];
  /** The service as its users reach it, where a proxy stands between. */
  readonly publicUrl?: string;
  /** How long requests under way get to finish when the server closes. */
  readonly drainSeconds: number;
  readonly limits: Limits;
  /** What queries may use without declaring it, beyond the usual prefixes. */
  readonly prefixes: Prefixes;
}

type Environment = Readonly<Record<string, string | undefined>>;

const MIN_SECRET_LENGTH = 16;

export const DEFAULT_SETTINGS: Settings = {
  secretKeys: [],
  allowedOrigins: [],
  drainSeconds: 20,
  limits: DEFAULT_LIMITS,
  prefixes: NO_PREFIXES,
};

function invalid(variable: string, rule: string): InputError {
  return new InputError('INVALID_VALUE', `${variable} ${rule}.`);
}

function listIn(text: string | undefined): string[] | undefined {
  const items = text?.split(',').map((item) => item.trim());
  return items?.some(Boolean) ? items.filter(Boolean) : undefined;
}

function secret(variable: string, text: string): string {
  if (text.length >= MIN_SECRET_LENGTH && /^[!-~]+$/.test(text)) return text;
  throw invalid(variable, `must have at least ${MIN_SECRET_LENGTH} printable ASCII characters, and no space`);
}

function origin(variable: string, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  throw invalid(variable, `must name an origin such as https://app.example.org, not ${JSON.stringify(text)}`);
}

function readLimits(environment: Environment): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as LimitName[]) {
    const text = environment[limitVariable(name)]?.trim();
    if (!text) continue;
    limits[name] = Number(text);
    if (!Number.isSafeInteger(limits[name]) || limits[name] < 1) {
      throw invalid(limitVariable(name), `must be a whole number above 0, not ${JSON.stringify(text)}`);
    }
    const ceiling = (READ_CEILINGS as Partial<Limits>)[name];
    if (ceiling && limits[name] > ceiling) throw invalid(limitVariable(name), `can be at most ${ceiling}, not ${text}`);
  }
  return limits;
}

function readDrainSeconds(environment: Environment): number {
  const text = environment.VIEWSMITH_DRAIN_SECONDS?.trim() || `${DEFAULT_SETTINGS.drainSeconds}`;
  if (/^\d{1,5}$/.test(text)) return Number(text);
  throw invalid('VIEWSMITH_DRAIN_SECONDS', `must be a whole number below 100000, not ${JSON.stringify(text)}`);
}

/** A variable that is empty counts as unset. No error repeats a secret. */
export function readSettings(environment: Environment): Settings {
  const adminToken = environment.VIEWSMITH_ADMIN_TOKEN?.trim();
  const publicUrl = environment.VIEWSMITH_PUBLIC_URL?.trim();
  const secretKeys = listIn(environment.VIEWSMITH_SECRET_KEYS) ?? [];
  const allowedOrigins = listIn(environment.VIEWSMITH_ALLOWED_ORIGINS) ?? [];
  const allowedSources = listIn(environment.VIEWSMITH_ALLOWED_SOURCES);
  parseAllowedHosts(allowedSources ?? []);
  return {
    ...DEFAULT_SETTINGS,
    adminToken: adminToken ? secret('VIEWSMITH_ADMIN_TOKEN', adminToken) : undefined,
    secretKeys: secretKeys.map((key) => secret('Each of VIEWSMITH_SECRET_KEYS', key)),
    allowedSources,
    allowedOrigins: allowedOrigins.map((text) => origin('VIEWSMITH_ALLOWED_ORIGINS', text)),
    publicUrl: publicUrl ? origin('VIEWSMITH_PUBLIC_URL', publicUrl) : undefined,
    drainSeconds: readDrainSeconds(environment),
    limits: readLimits(environment),
  };
}
