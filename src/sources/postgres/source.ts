import { excerpt } from '../../rdf/escapes.js';
import type { Warning } from '../../rdf/warning.js';
import type { Source } from '../source.js';
import { SqlReader } from '../sql/reader.js';
import { inspectTable } from './catalogue.js';
import { withDatabase } from './connection.js';
import { textLayout, withBoundTerms } from './layout.js';
import { canonicalColumns, checkRows } from './rows.js';
import { type PostgresSettings, tableNames } from './settings.js';

/** Enough to tell a table in another format, and quick on one of any size. */
const ROWS_CHECKED_AT_REGISTRATION = 10_000;

/** A table of terms in N-Triples syntax, in a user's database. It holds a connection only during a read. */
export function postgresSource(settings: PostgresSettings): Source {
  return {
    read: (work, signal) =>
      withDatabase(settings, signal, async (transact) => {
        const names = tableNames(settings);
        const { isLockable, comparesBytes } = await transact((run) => inspectTable(run, names));
        // A snapshot taken while a TRUNCATE and reload is under way would find the table empty after it.
        const lock = isLockable ? [`LOCK TABLE ${names.table} IN ACCESS SHARE MODE`] : [];
        return transact(async (run) => {
          const plain = (await canonicalColumns(run, names)).map((isCanonical) => isCanonical && comparesBytes);
          const layout = textLayout(names, plain, settings.defaultGraph);
          return work(new SqlReader(run, async () => withBoundTerms(layout)));
        }, lock);
      }),
  };
}

/** Throws an `InputError` with the cause unless the table can be read with these settings. */
export async function checkPostgres(settings: PostgresSettings, signal: AbortSignal): Promise<Warning[]> {
  const names = tableNames(settings);
  return withDatabase(settings, signal, (transact) =>
    transact(async (run): Promise<Warning[]> => {
      await inspectTable(run, names);
      await checkRows(run, names, ROWS_CHECKED_AT_REGISTRATION);
      if ((await run(`SELECT FROM ${names.table} LIMIT 1`)).length > 0) return [];
      return [
        { code: 'EMPTY_SOURCE', message: `The table ${excerpt(names.table)} has no rows that the role can see.` },
      ];
    }),
  );
}
