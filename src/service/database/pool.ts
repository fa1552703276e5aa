import pg from 'pg';
import type { Logger } from 'pino';

export type Queryable = pg.Pool | pg.PoolClient;

export function connectionSettings(databaseUrl: string): pg.ClientConfig {
  return {
    connectionString: databaseUrl,
    application_name: 'viewsmith',
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

export function openPool(databaseUrl: string, max: number, logger: Logger): pg.Pool {
  const pool = new pg.Pool({ ...connectionSettings(databaseUrl), max });
  // An error event that nobody hears ends the process. A borrower learns of the loss from its next statement.
  pool.on('connect', (client) => client.on('error', () => undefined));
  pool.on('error', ({ message }) => {
    if (!pool.ending) logger.warn({ cause: message }, 'An idle database connection was lost.');
  });
  return pool;
}

/** A process that freezes or loses its network must not keep its locks against its successor. */
export const FROZEN_TIMEOUT = `SET LOCAL idle_in_transaction_session_timeout = '30s'`;

export async function inTransaction<Result>(
  pool: pg.Pool,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  try {
    await client.query(`BEGIN; ${FROZEN_TIMEOUT}`);
    const result = await work(client);
    await client.query('COMMIT');
    client.release();
    return result;
  } catch (error) {
    // Closing the connection rolls back in any state, even in the middle of a COPY.
    client.release(true);
    throw error;
  }
}

/** The SQLSTATEs with which a server ends a session, and the errors of a socket. */
const LOST_CONNECTION_CODE = /^(08...|57P0.|25P03|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT)$/;
/** pg gives these no code. */
const LOST_CONNECTION_MESSAGE = /^(Connection terminated|Client has encountered a connection error)/;

export function isLostConnection(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return LOST_CONNECTION_CODE.test(String(Reflect.get(error, 'code'))) || LOST_CONNECTION_MESSAGE.test(error.message);
}
