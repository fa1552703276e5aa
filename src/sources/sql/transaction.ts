import pg from 'pg';

/** Runs a statement after those asked for before it, and returns its rows as arrays. */
export type RunSql = (text: string, values?: unknown[]) => Promise<string[][]>;

/** Any transaction is the caller's. */
export function runOn(client: pg.ClientBase | pg.Pool): RunSql {
  return async (text, values) => (await client.query({ text, values, rowMode: 'array' })).rows;
}

/** For a transaction that computes whole views. */
export const PLANNER_SETTINGS = [
  // The planner guesses the size of a union. A hash join costs little where it guesses wrong, and a nested loop hours.
  'SET LOCAL enable_nestloop = off',
  // Compiling a union of many branches takes longer than running it.
  'SET LOCAL jit = off',
  'SET LOCAL cursor_tuple_fraction = 1',
  "SET LOCAL work_mem = '64MB'",
];

const BEGIN = ['BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', ...PLANNER_SETTINGS];

const TERMINATION_TIMEOUT_MILLISECONDS = 5_000;

/** For errors that also reach whoever runs the next statement, or that nobody is left to act on. */
function ignore(): void {}

function connect(pool: pg.Pool, signal: AbortSignal): Promise<pg.PoolClient> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp);
    pool
      .connect()
      .then((client) => (signal.aborted ? client.release() : resolve(client)), reject)
      .finally(() => signal.removeEventListener('abort', giveUp));
  });
}

/** A mere cancellation is lost if it arrives between two statements. The pool may be full, so this goes around it. */
async function terminate(pool: pg.Pool, backend: string): Promise<void> {
  const client = new pg.Client({
    ...pool.options,
    password: pool.options.password,
    connectionTimeoutMillis: TERMINATION_TIMEOUT_MILLISECONDS,
    query_timeout: TERMINATION_TIMEOUT_MILLISECONDS,
  }).on('error', ignore);
  try {
    await client.connect();
    await client.query('SELECT pg_terminate_backend($1)', [backend]);
  } finally {
    await client.end();
  }
}

/**
 * Runs `work` on one snapshot of the database. The signal ends its statements, which then throw the signal's reason.
 * The statements of `prelude` run before the snapshot is taken.
 */
export async function inReadTransaction<Result>(
  pool: pg.Pool,
  work: (run: RunSql) => Promise<Result>,
  signal: AbortSignal,
  prelude: readonly string[] = [],
): Promise<Result> {
  const client = (await connect(pool, signal)).on('error', ignore);
  let isOpen = true;
  let queue: Promise<unknown> = Promise.resolve();
  const run: RunSql = (text, values) => {
    if (!isOpen) return Promise.reject(new Error('The source was read after its transaction had ended.'));
    const rows = queue.then(async () => {
      try {
        signal.throwIfAborted();
        return await runOn(client)(text, values);
      } catch (error) {
        throw signal.aborted ? signal.reason : error;
      }
    });
    queue = rows.catch(ignore);
    return rows;
  };

  let backend: string | undefined;
  let stopped: Promise<void> | undefined;
  const stop = (): void => {
    stopped = (async () => {
      if (backend) await terminate(pool, backend).catch(ignore);
      client.release(true);
    })();
  };
  signal.addEventListener('abort', stop);
  try {
    await run([...BEGIN, ...prelude].join('; '));
    [[backend]] = await run('SELECT pg_backend_pid()');
    return await work(run);
  } finally {
    const rollback = run('ROLLBACK');
    isOpen = false;
    const failure = await rollback.then(ignore, () => true);
    signal.removeEventListener('abort', stop);
    await (stopped ?? client.release(failure === true));
    client.off('error', ignore);
  }
}
