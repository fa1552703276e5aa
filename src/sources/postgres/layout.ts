import { GRAPH } from '../../query/coded/coded.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import type { DefaultGraph } from '../source.js';
import type { TableLayout } from '../sql/layout.js';
import { quoteName, quoteText } from '../sql/quote.js';
import type { TableNames } from './settings.js';
import { canonical } from './spelling.js';

/** The protocol counts a statement's parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;

/** Compared byte by byte, whatever the column's type and collation. */
export function asBytes(column: string): string {
  return `${quoteName(column)}::text COLLATE "C"`;
}

/** A column that is known to be `plain` is read as it is, which lets the planner use its indexes and statistics. */
export function textLayout(
  { table, columns }: TableNames,
  plain: readonly boolean[],
  defaultGraph: DefaultGraph = 'UNION',
): TableLayout {
  const values = columns.map((column, place) => {
    const value = plain[place] ? `${quoteName(column)}::text` : canonical(asBytes(column), place);
    return `${value} AS ${'spog'[place]}`;
  });
  const triple = values.slice(0, GRAPH).join(', ');
  const graph = columns[GRAPH] && quoteName(columns[GRAPH]);
  return {
    table: `(SELECT ${triple} FROM ${table}${graph && defaultGraph === 'STRICT' ? ` WHERE ${graph} IS NULL` : ''})`,
    namedTable: graph
      ? `(SELECT ${values.join(', ')} FROM ${table} WHERE ${graph} IS NOT NULL)`
      : `(SELECT ${triple}, NULL::text AS g FROM ${table} WHERE false)`,
    columns: ['s', 'p', 'o', 'g'],
    mayRepeatRows: true,
    encode: quoteText,
    decode: (value) => value,
    isNotLiteral: (value) => `${value} NOT LIKE '"%'`,
  };
}

/** The layout for one statement, whose terms travel beside its text. */
export function withBoundTerms(layout: TableLayout): TableLayout {
  const parameters: Term[] = [];
  const numbers = new Map<Term, number>();
  const encode = (term: Term): string => {
    if (!numbers.has(term)) numbers.set(term, parameters.push(term));
    if (parameters.length > MAX_PARAMETERS) {
      const cause = `With the schema's inferences, one statement names more than ${MAX_PARAMETERS} terms`;
      throw new InputError('LIMIT_EXCEEDED', `${cause}, which is all that PostgreSQL takes.`);
    }
    return `$${numbers.get(term)}::text`;
  };
  return { ...layout, parameters, encode };
}
