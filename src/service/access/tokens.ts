import { createHash, randomBytes } from 'node:crypto';
import { isId, type StoredRecord } from '../database/records.js';
import { type Scope, ScopedRecords } from '../database/scoped-records.js';
import type { Service } from '../service.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';

export const ROLES = ['READER', 'WRITER'] as const;

export type Role = (typeof ROLES)[number];

export interface TokenRecord extends StoredRecord {
  readonly role: Role;
  readonly label: string | null;
  /** The last characters of the token. */
  readonly ending: string;
  readonly revokedAt: Date | null;
}

export interface NewToken {
  readonly secret: string;
  readonly record: TokenRecord;
}

interface CreateTokenInput {
  readonly teamId: string;
  readonly role: Role;
  readonly label?: string | null;
}

/** The prefix lets a scanner for leaked secrets know one. */
const TOKEN_FORM = /^vst_[\w-]{43}$/;

export const tokens = new ScopedRecords<TokenRecord>(
  'tokens',
  'team_id',
  'role, label, ending, revoked_at AS "revokedAt"',
  { teamId: (id) => `team_id = ${id}`, revoked: (isRevoked) => `(revoked_at IS NOT NULL) = ${isRevoked}` },
);

/** 256 random bits cannot be guessed from their hash, so it needs neither salt nor slowness. */
export function hashOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

export async function createToken(
  { pool }: Service,
  scope: Scope,
  { teamId, role, label }: CreateTokenInput,
): Promise<Payload<NewToken>> {
  const mistakes = new Mistakes();
  if (label != null) mistakes.checkName(['label'], label);
  if (!isId(teamId) || (scope ?? teamId) !== teamId) mistakes.addMissing('teamId', 'team');
  if (mistakes.found) return mistakes.refusal();
  const secret = `vst_${randomBytes(32).toString('base64url')}`;
  const { rows } = await pool.query<TokenRecord>(
    `INSERT INTO tokens (team_id, role, label, hash, ending)
     SELECT id, $2, $3, $4, $5 FROM teams WHERE id = $1 FOR KEY SHARE RETURNING ${tokens.columns}`,
    [teamId, role, label, hashOf(secret), secret.slice(-4)],
  );
  return rows[0] ? accepted({ secret, record: rows[0] }) : mistakes.addMissing('teamId', 'team').refusal();
}

export async function revokeToken({ pool }: Service, scope: Scope, tokenId: string): Promise<Payload<TokenRecord>> {
  const { rows } = await pool.query<TokenRecord>(
    `UPDATE tokens SET revoked_at = coalesce(revoked_at, now())
     WHERE id = $1 AND team_id = coalesce($2, team_id) RETURNING ${tokens.columns}`,
    [isId(tokenId) ? tokenId : null, scope],
  );
  return rows[0] ? accepted(rows[0]) : new Mistakes().addMissing('tokenId', 'token').refusal();
}

/** Nothing is cached, so a revocation holds on every replica from its commit on. */
export async function findValidToken({ pool }: Service, secret: string): Promise<TokenRecord | undefined> {
  if (!TOKEN_FORM.test(secret)) return undefined;
  const [token] = await tokens.where(pool, null, 'hash = $2 AND revoked_at IS NULL', [hashOf(secret)]);
  return token;
}

export async function validTokenIds({ pool }: Service, ids: readonly string[]): Promise<Set<string>> {
  const valid = await tokens.where(pool, null, 'id = ANY($2) AND revoked_at IS NULL', [ids]);
  return new Set(valid.map(({ id }) => id));
}
