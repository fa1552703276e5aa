import pg from 'pg';

/** A name, after its schema's if it has one. */
export function quoteName(...parts: readonly string[]): string {
  return parts.map((part) => pg.escapeIdentifier(part)).join('.');
}

/** A string constant that reads the same whatever `standard_conforming_strings` is. */
export function quoteValue(value: string): string {
  return pg.escapeLiteral(value).trimStart();
}

/** A constant that has its type wherever it stands. */
export function quoteText(value: string): string {
  return `${quoteValue(value)}::text`;
}
