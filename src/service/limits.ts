import { InputError } from '../rdf/input-error.js';
import { DEFAULT_READ_LIMITS } from '../rdf/read-limits.js';

const MIB = 2 ** 20;

/** The operator can only lower these. */
export const MAX_SEARCH = { timeLimitSeconds: 86_400, memoryLimitBytes: 16_384 * MIB };

/** What one request or team may ask for. docs/operations.md says what each counts. */
export const DEFAULT_LIMITS = {
  bodyBytes: 32 * MIB,
  uploadBytes: 16_384 * MIB,
  ...DEFAULT_READ_LIMITS,
  graphqlDepth: 20,
  graphqlTokens: 20_000,
  graphqlCost: 1_000_000,
  workloadQueries: 10_000,
  viewSetRows: 100_000_000,
  searchSeconds: MAX_SEARCH.timeLimitSeconds,
  searchMemoryBytes: MAX_SEARCH.memoryLimitBytes,
  teamSearches: 20,
  teamSubscriptions: 5_000,
  requestsPerSecond: 2_000,
};

export type LimitName = keyof typeof DEFAULT_LIMITS;

export type Limits = Readonly<Record<LimitName, number>>;

export function limitVariable(name: LimitName): string {
  return `VIEWSMITH_MAX_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** `excess` is a clause, such as "The workload has 12000 queries". */
export function limitExceeded(limits: Limits, name: LimitName, excess: string): InputError {
  return new InputError('LIMIT_EXCEEDED', `${excess}, and the limit is ${limits[name]} (${limitVariable(name)}).`);
}
