import { timingSafeEqual } from 'node:crypto';
import { LOCAL_TEAM_ID } from '../../service/access/teams.js';
import { findValidToken, hashOf, type Role, type TokenRecord } from '../../service/access/tokens.js';
import { isLostConnection } from '../../service/database/pool.js';
import type { Scope } from '../../service/database/scoped-records.js';
import type { Service } from '../../service/service.js';
import { Denial } from './denial.js';

/** Each may do all that those before it may. */
const RANKS = ['READER', 'WRITER', 'ADMIN'] as const;

export type Rank = Role | 'ADMIN';

export interface Caller {
  readonly teamId: string;
  readonly rank: Rank;
  /** Absent for the admin token, and where no token is needed. */
  readonly token?: TokenRecord;
}

const CHALLENGE = 'Bearer realm="viewsmith"';

export function bearerToken(authorization: unknown): string | undefined {
  return typeof authorization === 'string' ? /^Bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
}

/** Nothing has been done yet, so the caller can safely send the request again. */
function refuseUnchecked(error: unknown): never {
  if (!isLostConnection(error)) throw error;
  throw new Denial('UNAVAILABLE', 'The database does not answer. Try again.', { 'retry-after': '2' });
}

/** Whom the token stands for, or why it stands for nobody. */
export async function identify(service: Service, secret: string | undefined): Promise<Caller | Denial> {
  const { adminToken } = service.settings;
  if (!adminToken) return { teamId: LOCAL_TEAM_ID, rank: 'WRITER' };
  if (!secret) {
    const message = 'This service needs a token. Send it as "Authorization: Bearer TOKEN".';
    return new Denial('UNAUTHENTICATED', message, { 'www-authenticate': CHALLENGE });
  }
  // Hashes have one length, so the time tells nothing of the admin token's either.
  if (timingSafeEqual(hashOf(secret), hashOf(adminToken))) return { teamId: LOCAL_TEAM_ID, rank: 'ADMIN' };
  const token = await findValidToken(service, secret).catch(refuseUnchecked);
  if (token) return { teamId: token.teamId, rank: token.role, token };
  const challenge = { 'www-authenticate': `${CHALLENGE}, error="invalid_token"` };
  return new Denial('UNAUTHENTICATED', 'The token is unknown, or has been revoked.', challenge);
}

export function hasRank({ rank }: Caller, needed: Rank): boolean {
  return RANKS.indexOf(rank) >= RANKS.indexOf(needed);
}

/** `action` is the subject of a sentence. */
export function requireRank(caller: Caller, needed: Rank, action: string): void {
  if (hasRank(caller, needed)) return;
  const token = needed === 'ADMIN' ? 'the admin token (VIEWSMITH_ADMIN_TOKEN)' : "a writer's token, not a reader's";
  throw new Denial('FORBIDDEN', `${action} needs ${token}.`);
}

/** The teams whose names and tokens the caller may know of. */
export function scopeOf({ rank, teamId }: Caller): Scope {
  return rank === 'ADMIN' ? null : teamId;
}
