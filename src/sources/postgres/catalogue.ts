import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import type { RunSql } from '../sql/transaction.js';
import type { TableNames } from './settings.js';

interface TableTraits {
  /** Whether the role may lock it against being emptied or rewritten. */
  readonly isLockable: boolean;
  /** Whether its columns share a collation under which only the same bytes are equal. */
  readonly comparesBytes: boolean;
}

const OLDEST_VERSION = 14;

const SERVER = `SELECT current_setting('server_version_num'), current_setting('server_encoding')`;
const TABLE = `
  SELECT (relkind IN ('r', 'p') AND has_table_privilege(oid, 'SELECT'))::text, relnamespace::regnamespace::text
  FROM pg_class WHERE oid = to_regclass($1) AND relkind IN ('r', 'p', 'v', 'm', 'f')`;
const COLUMNS = `
  SELECT attname::text, format_type(atttypid, NULL), typcategory::text, CASE WHEN collisdeterministic THEN c.oid::text END
  FROM pg_attribute JOIN pg_type AS t ON t.oid = atttypid LEFT JOIN pg_collation AS c ON c.oid = attcollation
  WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

async function checkServer(run: RunSql): Promise<void> {
  const [[version, encoding]] = await run(SERVER);
  if (Number(version) < OLDEST_VERSION * 10_000) {
    throw new InputError('UNSUPPORTED', `A source needs PostgreSQL ${OLDEST_VERSION} or later.`);
  }
  if (!['UTF8', 'SQL_ASCII'].includes(encoding)) {
    throw new InputError('UNSUPPORTED', `The database has the encoding ${excerpt(encoding)}, and a source needs UTF8.`);
  }
}

/** Refuses a table that is not there, or lacks one of the columns, which must be of text. */
export async function inspectTable(run: RunSql, { table, columns }: TableNames): Promise<TableTraits> {
  await checkServer(run);
  const [found] = await run(TABLE, [table]);
  if (!found) {
    const advice = 'Name it as schema.table, with double quotes around a part that has capitals.';
    throw new InputError('NOT_FOUND', `The role sees no table or view ${excerpt(table)}. ${advice}`);
  }
  // They show the whole server: its files, its roles, and the statements that run in its other databases.
  if (['pg_catalog', 'information_schema'].includes(found[1])) {
    throw new InputError(
      'INVALID_VALUE',
      `${excerpt(table)} is one of PostgreSQL's own tables, and cannot be a source.`,
    );
  }
  const present = await run(COLUMNS, [table]);
  const collations = columns.map((column) => {
    const [, type, category, collation] = present.find(([name]) => name === column) ?? [];
    if (type === undefined) {
      const others = present.map(([name]) => excerpt(name)).join(', ');
      throw new InputError(
        'NOT_FOUND',
        `The table ${excerpt(table)} has no column ${excerpt(column)}. It has ${others}.`,
      );
    }
    if (category !== 'S') {
      const need = 'It must be text or varchar, and hold terms in N-Triples syntax.';
      throw new InputError('INVALID_VALUE', `The column ${excerpt(column)} has the type ${excerpt(type)}. ${need}`);
    }
    return collation;
  });
  return { isLockable: found[0] === 'true', comparesBytes: collations.every((id) => id && id === collations[0]) };
}
