import { Socket } from 'node:net';
import pg from 'pg';
import { printable } from '../../rdf/escapes.js';
import { InputError, type InputErrorCode } from '../../rdf/input-error.js';
import { ForbiddenSource, OWN_DATABASE, type SourceGuard } from '../guard/source-guard.js';
import { inReadTransaction, type RunSql } from '../sql/transaction.js';
import { type PostgresSettings, timeoutMilliseconds } from './settings.js';
import { type DatabaseAddress, parseDatabaseUrl } from './url.js';

/** Runs `work` in a read-only transaction with the source's time-out. `prelude` runs before the snapshot is taken. */
type Transact = <Result>(work: (run: RunSql) => Promise<Result>, prelude?: string[]) => Promise<Result>;

const CONNECT_TIMEOUT_MILLISECONDS = 10_000;
/** How long past its own time-out a server may stay silent. */
const SILENCE_MILLISECONDS = 5_000;
const NO_TLS = 'The server does not support SSL connections';
const MAX_CAUSE_LENGTH = 300;

/** By SQLSTATE: no such database, schema or table, and a time-out. */
const CODES: Readonly<Record<string, InputErrorCode>> = {
  '3D000': 'NOT_FOUND',
  '3F000': 'NOT_FOUND',
  '42P01': 'NOT_FOUND',
  '57014': 'LIMIT_EXCEEDED',
};

/**
 * Any role may ask this, and the answer is the same under any name, through any proxy, and on a standby or a copy.
 * The operator is qualified, since a role can put its own before the catalogue's.
 */
const HOLDS_VIEWSMITH = `SELECT FROM pg_catalog.pg_class WHERE relname OPERATOR(pg_catalog.=) 'viewsmith_migrations'`;

/** A socket that connects only where the guard lets it. */
function guardedSocket(target: DatabaseAddress, guard: SourceGuard): Socket {
  const socket = new Socket();
  const connect = socket.connect.bind(socket);
  socket.connect = (): Socket => {
    guard
      .lookupFor(target)
      .then((lookup) => socket.destroyed || connect({ host: target.host, port: target.port, lookup }))
      .catch((error) => socket.destroy(error));
    return socket;
  };
  return socket;
}

/**
 * Every connection to a user's database is made with this pool's options. None is left empty where the driver would
 * fill it in from this process's PG* variables or its .pgpass. Each socket is added to `sockets`.
 */
function openPool(
  address: DatabaseAddress,
  ssl: pg.PoolConfig['ssl'],
  milliseconds: number,
  sockets: Socket[],
  guard: SourceGuard | undefined,
): pg.Pool {
  const { host, port, user, database, password } = address;
  const overrides = {
    // Sent only when needed, since connection poolers refuse start-up parameters that they do not know.
    options: process.env.PGOPTIONS && ' ',
    replication: process.env.PGREPLICATION && 'false',
    sslnegotiation: 'postgres' as const,
    client_encoding: 'utf8',
    application_name: 'viewsmith',
  };
  const pool = new pg.Pool({
    ...overrides,
    host,
    port,
    user,
    database,
    password: () => password,
    ssl,
    stream: () => {
      const socket = guard ? guardedSocket(address, guard) : new Socket();
      sockets.push(socket);
      return socket;
    },
    max: 1,
    keepAlive: true,
    connectionTimeoutMillis: Math.min(milliseconds + SILENCE_MILLISECONDS, CONNECT_TIMEOUT_MILLISECONDS),
    query_timeout: milliseconds + SILENCE_MILLISECONDS,
  });
  // A connection that breaks while idle is replaced by the next transaction.
  return pool.on('error', () => {});
}

/** Keeps nothing of the driver's error but its message and its SQLSTATE. */
function explain(error: unknown, { host, port, password }: DatabaseAddress): InputError {
  if (error instanceof ForbiddenSource) return error;
  const { message, code = '' } = error as NodeJS.ErrnoException;
  const cause = message || code;
  const shown = printable((password ? cause.replaceAll(password, '***') : cause).slice(0, MAX_CAUSE_LENGTH));
  const advice = [
    CODES[code] === 'LIMIT_EXCEEDED' ? " Raise the source's time-out, or index the table." : '',
    !password && /password/i.test(cause) ? ' The URL holds no password.' : '',
  ].join('');
  const text = `PostgreSQL at ${host}, port ${port}: ${shown}.${advice}`;
  return Object.assign(new InputError(CODES[code] ?? 'INVALID_VALUE', text), { cause: code });
}

/** Lends `use` one connection. Failures of the database become input errors, and those of `use` pass as they are. */
export async function withDatabase<Result>(
  settings: PostgresSettings,
  signal: AbortSignal,
  use: (transact: Transact) => Promise<Result>,
): Promise<Result> {
  const address = parseDatabaseUrl(settings.url);
  const milliseconds = timeoutMilliseconds(settings);
  const [preferred, ...fallbacks] = address.encryption;
  const sockets: Socket[] = [];
  let pool = openPool(address, preferred, milliseconds, sockets, settings.guard);
  const fail = (error: unknown): never => {
    throw signal.aborted ? signal.reason : explain(error, address);
  };

  const transact: Transact = async (work, prelude = []) => {
    let hasBegun = false;
    try {
      return await inReadTransaction(
        pool,
        async (run) => {
          if (settings.guard && (await run(HOLDS_VIEWSMITH)).length > 0) throw new ForbiddenSource(OWN_DATABASE);
          hasBegun = true;
          return work((text, values) => run(text, values).catch(fail));
        },
        signal,
        [`SET LOCAL statement_timeout = ${milliseconds}`, ...prelude],
      );
    } catch (error) {
      if (hasBegun) throw error;
      if (signal.aborted || (error as Error).message !== NO_TLS || fallbacks.length === 0) return fail(error);
      await pool.end();
      pool = openPool(address, fallbacks.shift(), milliseconds, sockets, settings.guard);
      return transact(work, prelude);
    }
  };

  try {
    return await use(transact);
  } finally {
    const ended = pool.end();
    if (!signal.aborted) await ended;
    // The pool leaves a socket open where it gave up on logging in, or is still connecting.
    for (const socket of sockets) socket.destroy();
  }
}
