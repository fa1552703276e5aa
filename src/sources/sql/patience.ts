import pg from 'pg';
import type { RunSql } from './transaction.js';

const STATEMENT_MILLISECONDS = 60_000;
const MAX_FAILURES = 2;

/** A lower limit that the database's owner has set stays. */
const LIMIT_TIME = `SELECT set_config(name, least(nullif(setting::int, 0), ${STATEMENT_MILLISECONDS})::text, true)
  FROM pg_settings WHERE name = 'statement_timeout'`;

/** Out of time, out of memory or disk, or past a limit of the server's. */
const TOO_COSTLY = /^(57014|53|54)/;

/** A user's database reports through input errors, whose cause is the bare SQLSTATE. */
function sqlStateOf(error: unknown): string {
  return String(error instanceof pg.DatabaseError ? error.code : (error as Error | undefined)?.cause);
}

/** For counts that a search can do without: each gets a minute, and after two failures no more are tried. */
export class Patience {
  private failures = 0;

  /** Null if the work is too costly. The transaction then goes on as if it had not been tried. */
  async attempt<Result>(run: RunSql, work: () => Promise<Result>): Promise<Result | null> {
    if (this.failures >= MAX_FAILURES) return null;
    await run(`SAVEPOINT optional_count; ${LIMIT_TIME}`);
    let result: Result | null = null;
    try {
      result = await work();
    } catch (error) {
      if (!TOO_COSTLY.test(sqlStateOf(error))) throw error;
      this.failures++;
    }
    await run('ROLLBACK TO optional_count; RELEASE optional_count');
    return result;
  }
}
