import { isVariable } from '../../query/conjunctive.js';
import type { QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import { printable } from '../../rdf/escapes.js';
import { checkName, viewColumn } from './names.js';
import { quoteName } from './quote.js';
import { rewritingSql, viewTable } from './rewriting.js';
import { PLANNER_SETTINGS } from './transaction.js';

interface Export {
  readonly views: readonly ViewDefinition[];
  /** For each view, the SQL that gives its rows from the source. */
  readonly viewSql: readonly string[];
  readonly rewritings: readonly QueryRewriting[];
  /** The PostgreSQL schema that gets the views, unquoted. */
  readonly schemaName?: string;
}

/** For each view, the columns that a rewriting selects or joins on. */
function lookedUpColumns(views: readonly ViewDefinition[], rewritings: readonly QueryRewriting[]): Set<number>[] {
  const columns = views.map(() => new Set<number>());
  for (const { reads } of rewritings.flatMap(({ patterns }) => patterns.flatMap(({ terms }) => terms))) {
    for (const read of reads) {
      for (const [column, slot] of read.arguments.entries()) {
        const joins = reads.some((other) => other !== read && other.arguments.includes(slot));
        if (joins || !isVariable(slot)) columns[read.view].add(column);
      }
    }
  }
  return columns;
}

/** A script for psql that replaces the materialized views in one transaction, and then runs each rewriting. */
export function exportScript({ views, viewSql, rewritings, schemaName = 'viewsmith_views' }: Export): string {
  const opening = [
    '\\set ON_ERROR_STOP on',
    "SET client_encoding = 'UTF8';",
    'BEGIN ISOLATION LEVEL REPEATABLE READ;',
    ...PLANNER_SETTINGS.map((setting) => `${setting};`),
    `CREATE SCHEMA IF NOT EXISTS ${quoteName(checkName(schemaName, 'schema'))};`,
  ];
  const indexed = lookedUpColumns(views, rewritings);
  const definitions = views.map(({ head }, index) => {
    const table = viewTable(views, index, schemaName);
    return [
      `DROP MATERIALIZED VIEW IF EXISTS ${table};`,
      `CREATE MATERIALIZED VIEW ${table} AS\n${viewSql[index]};`,
      // A B-tree refuses keys past 2,700 bytes, and a hash index is slow to build where a term repeats often.
      ...[...indexed[index]].map((i) => `CREATE INDEX ON ${table} USING spgist (${viewColumn(head[i], i)});`),
      `ANALYZE ${table};`,
    ];
  });
  const queries = rewritings.map((rewriting) => {
    const sql = rewritingSql(rewriting, views, schemaName);
    // Only a line break ends a comment, for psql too.
    const title = `-- Query ${printable(rewriting.name)}`;
    return sql === null
      ? [`${title} has no SQL: it has parameters, or is more than a conjunctive SELECT.`]
      : [title, `${sql};`];
  });
  return `${[opening, ...definitions, ['COMMIT;'], ...queries].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
