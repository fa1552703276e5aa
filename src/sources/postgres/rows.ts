import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { isIri, isLiteral, parseTerm } from '../../rdf/term.js';
import { quoteName, quoteValue } from '../sql/quote.js';
import type { RunSql } from '../sql/transaction.js';
import { asBytes } from './layout.js';
import type { TableNames } from './settings.js';
import { isCanonical, isReadable } from './spelling.js';

const PLACES = ['subject', 'predicate', 'object', 'graph'];
const [CANONICAL, RESPELLED, UNREADABLE] = [0, 1, 2];

/** For each column, SQL for the grade of its worst value. Matching is the slow part, so each value is matched once. */
function worstGrades({ table, columns }: TableNames): string[] {
  return columns.map((column, place) => {
    const cases = `WHEN ${isCanonical('v', place)} THEN ${CANONICAL} WHEN ${isReadable('v', place)} THEN ${RESPELLED}`;
    const values = `(SELECT DISTINCT ${asBytes(column)} AS v FROM ${table}) AS d`;
    return `(SELECT coalesce(max(CASE ${cases} ELSE ${UNREADABLE} END), ${CANONICAL}) FROM ${values})`;
  });
}

/** The condition that a row holds no triple that can be read. */
function isUnreadableRow(columns: readonly string[]): string {
  return `(${columns.map((column, place) => isReadable(asBytes(column), place)).join(' AND ')}) IS NOT TRUE`;
}

function whyUnreadable(value: string | null, place: number): string {
  if (value === null) return 'It is NULL.';
  try {
    const term = parseTerm(value);
    if (place !== 1 && place !== 2 && isLiteral(term)) return `A literal cannot be a ${PLACES[place]}.`;
    if (place === 1 && !isIri(term)) return 'A predicate must be an IRI.';
    return `Its spelling has surrounding space, a raw control character or a needless escape. Write ${excerpt(term)}.`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Throws for the first row that cannot be read, among all or among the first `limit`. */
export async function checkRows(run: RunSql, { table, columns }: TableNames, limit?: number): Promise<void> {
  const values = columns.map(asBytes);
  const verdicts = values.map((value, place) => `(${isReadable(value, place)})::integer`);
  const rows = limit === undefined ? table : `(SELECT ${values.join(', ')} FROM ${table} LIMIT ${limit})`;
  const [row] = await run(
    `SELECT ${[...values, ...verdicts].join(', ')} FROM ${rows} AS t WHERE ${isUnreadableRow(columns)} LIMIT 1`,
  );
  if (!row) return;
  const place = row.slice(columns.length).findIndex((verdict) => !Number(verdict));
  const shown = columns.map((_, i) => (row[i] === null ? 'NULL' : excerpt(row[i]))).join(', ');
  throw new InputError(
    'SYNTAX',
    `The table ${excerpt(table)} has the row (${shown}), whose ${PLACES[place]} cannot be read. ` +
      whyUnreadable(row[place], place),
  );
}

/**
 * Checks every row, and tells for each column whether all of its terms have their one spelling. No narrower check would
 * do: a misspelled value affects an answer by failing to match.
 */
export async function canonicalColumns(run: RunSql, names: TableNames): Promise<boolean[]> {
  const [grades] = await run(`SELECT ${worstGrades(names).join(', ')}`);
  if (grades.map(Number).includes(UNREADABLE)) await checkRows(run, names);
  return grades.map((grade) => Number(grade) === CANONICAL);
}

/** A condition that holds if every row can be read, and otherwise fails with an error that shows one. */
export function everyRowIsReadable(names: TableNames): string {
  const row = `ROW(${names.columns.map((column) => quoteName(column)).join(', ')})`;
  // A query has no way to raise an error but to fail, here in a cast whose message quotes the text.
  const failure = `(${quoteValue('This row cannot be read as a triple: ')} || ${row}::text)::integer`;
  return [
    `CASE WHEN greatest(${worstGrades(names).join(', ')}) = ${UNREADABLE}`,
    `THEN (SELECT ${failure} FROM ${names.table} WHERE ${isUnreadableRow(names.columns)} LIMIT 1) END IS NULL`,
  ].join('\n');
}
