import type { StoreTables } from './store.js';

// The statements that change a store. Each takes the ids of the given triples as a FROM item with the columns s, p and o,
// and g for those of named graphs, and calls a row of the table that it changes `t`.

export const TRIPLE: readonly string[] = ['s', 'p', 'o'];
export const QUAD: readonly string[] = [...TRIPLE, 'g'];

export function columnsOf(alias: string, columns: readonly string[]): string {
  return columns.map((column) => `${alias}.${column}`).join(', ');
}

function isSame(alias: string, columns: readonly string[]): string {
  return `(${columnsOf(alias, columns)}) = (${columnsOf('t', columns)})`;
}

/** The condition that the table lacks the triple `t`. */
export function isMissingFrom(table: string, columns = TRIPLE): string {
  return `NOT EXISTS (SELECT FROM ${table} AS other WHERE ${isSame('other', columns)})`;
}

/** In this order the triples of a property, and those of a class, lie on neighbouring pages. */
export function insertMissing(table: string, given: string, columns = TRIPLE): string {
  return `INSERT INTO ${table} AS t (${columns}) SELECT ${columns} FROM ${given} AS t
    WHERE ${isMissingFrom(table, columns)} ORDER BY p, o, s`;
}

export function deleteGiven(table: string, given: string, columns = TRIPLE): string {
  return `DELETE FROM ${table} AS t USING ${given} AS given WHERE ${isSame('given', columns)}`;
}

/** Adds to the merge those triples of named graphs that it lacks. */
export function borrow({ triples }: StoreTables, given: string): string {
  return `INSERT INTO ${triples} AS t (s, p, o, borrowed) SELECT DISTINCT s, p, o, true FROM ${given} AS t
    WHERE ${isMissingFrom(triples)} ORDER BY p, o, s`;
}

/** Notes that triples which the merge had borrowed have now been written to the default graph too. */
export function own({ triples }: StoreTables, given: string): string {
  return `UPDATE ${triples} AS t SET borrowed = NULL FROM ${given} AS given WHERE t.borrowed AND ${isSame('given', TRIPLE)}`;
}

/** Drops the borrowed triples that no named graph has any more: of those given, or of all. */
export function giveBack({ triples, quads }: StoreTables, given?: string): string {
  const condition = `t.borrowed AND ${isMissingFrom(quads)}`;
  return given ? `${deleteGiven(triples, given)} AND ${condition}` : `DELETE FROM ${triples} AS t WHERE ${condition}`;
}
