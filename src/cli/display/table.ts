import { printable } from '../../rdf/escapes.js';

export interface Column {
  readonly title: string;
  readonly numeric?: boolean;
}

/** A longer cell pushes the rest of its own row aside, instead of widening every row. */
const WIDEST_COLUMN = 100;

/** The titles, a rule, and one line a row. No cell is cut. */
export function* tableLines(columns: readonly Column[], rows: readonly (readonly string[])[]): Generator<string> {
  const titles = columns.map(({ title }) => title);
  const widths = titles.map((title, at) =>
    Math.min(
      WIDEST_COLUMN,
      rows.reduce((widest, row) => Math.max(widest, printable(row[at]).length), title.length),
    ),
  );
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, at) => printable(cell)[columns[at].numeric ? 'padStart' : 'padEnd'](widths[at]))
      .join('  ')
      .trimEnd();
  yield line(titles);
  yield line(widths.map((width) => '─'.repeat(width)));
  for (const row of rows) yield line(row);
}
