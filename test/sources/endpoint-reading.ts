import { expect } from 'vitest';
import { endpointSource } from '../../src/sources/endpoint/source.js';
import { sortRows } from '../support/oracle.js';
import { ex, query } from './hosted-stores.js';

export const never = new AbortController().signal;
export const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at));
export const facts = (count, property = 'p') => numbered(count, (at) => [ex(`s${at}`), ex(property), `"${at}"`]);
export const pairs = (property = 'p') => query(['?s', '?o'], [['?s', ex(property), '?o']]);
export const read = (settings, work, signal = never) => endpointSource(settings).read(work, signal);

/** The rows of each view, each followed by its count if it has one, and the reader's report. */
export function readViews(settings, views) {
  return read(settings, async (reader) => {
    const tables = views.map(() => []);
    for await (const { view, rows, counts } of reader.rows(views)) {
      for (const [at, row] of rows.entries()) tables[view].push(counts ? [...row, counts[at]] : row);
    }
    return { tables, ...reader.report() };
  });
}

export const readCounts = (settings, queries) =>
  read(settings, async (reader) => ({ counts: await reader.count(queries), ...reader.report() }));

/** The oracle's rows in the form of `readViews`. */
export function expectedRows(reference, pattern, counted) {
  const { rows, counts } = reference.table(pattern);
  return counted ? rows.map((row, at) => [...row, counts[at]]) : rows;
}

/** For data with one blank node, whose label the endpoint chooses: it must choose one. */
export function expectTables(tables, expected) {
  const isBlank = (value) => String(value).startsWith('_:');
  expect(new Set(tables.flat(2).filter(isBlank)).size).toBeLessThanOrEqual(1);
  const unlabelled = (rows) => sortRows(rows.map((row) => row.map((value) => (isBlank(value) ? '_:' : value))));
  expect(tables.map(unlabelled)).toEqual(expected.map(unlabelled));
}
