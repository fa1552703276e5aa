import type pg from 'pg';

const PATIENCE_MILLISECONDS = 2_000;

/** For probes and scrapes, which must be answered even when the database is silent or every connection is taken. */
export async function queryPromptly<Row extends pg.QueryResultRow>(pool: pg.Pool, sql: string): Promise<Row[]> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('The database did not answer in time.')), PATIENCE_MILLISECONDS);
  });
  try {
    return (await Promise.race([pool.query<Row>(sql), late])).rows;
  } finally {
    clearTimeout(timer);
  }
}
