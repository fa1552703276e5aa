import { isVariable, type Slot } from '../../query/conjunctive.js';
import { isLiteral, type Term } from '../../rdf/term.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { TableLayout } from '../sql/layout.js';
import { quoteValue } from '../sql/quote.js';
import type { RunSql } from '../sql/transaction.js';
import { storeTables } from './store.js';

/** A term that the dictionary lacks, such as a class that is only inferred, borrows an id from here downwards. */
const TOP_ID = 2 ** 31 - 1;

/** The terms that the queries can put in a row, and all that they mention, which start with those. */
function constantsOf(queries: readonly FactoredQuery[]): { inHeads: Term[]; all: Term[] } {
  const constants = (slots: Slot[]): Term[] => [...new Set(slots)].filter((slot) => !isVariable(slot));
  const branches = queries.flatMap(({ unions }) => unions.flatMap((union) => union.branches));
  const inHeads = constants(branches.flatMap(({ head }) => head));
  return { inHeads, all: constants([...inHeads, ...branches.flatMap(({ atoms }) => atoms[0])]) };
}

/** Negative for a literal, as in the dictionary. */
export function spareId(term: Term, index: number): number {
  return (isLiteral(term) ? -1 : 1) * (TOP_ID - 1 - index);
}

/**
 * The layout for some queries. `idOf` gives the SQL for a term's id, or for `spare` if the dictionary lacks it.
 * The terms of `borrowers` already have the first spare ids.
 */
export function dictionaryLayout(
  storeId: string,
  queries: readonly FactoredQuery[],
  idOf: (term: Term, spare: number) => string,
  borrowers: readonly Term[] = [],
): TableLayout {
  const { terms, triples, quads } = storeTables(storeId);
  const { inHeads, all } = constantsOf(queries);
  const shown = [...new Set([...borrowers, ...inHeads])];
  const spareIds = new Map([...new Set([...shown, ...all])].map((term, i) => [term, spareId(term, i)]));
  const spareTerms = `(ARRAY[${shown.map(quoteValue).join(', ')}])`;
  return {
    table: triples,
    namedTable: quads,
    columns: ['s', 'p', 'o', 'g'],
    mayRepeatRows: false,
    encode: (term) => idOf(term, spareIds.get(term) as number),
    decode: (value) => {
      const stored = `(SELECT term FROM ${terms} WHERE id = ${value})`;
      return shown.length > 0 ? `coalesce(${stored}, ${spareTerms}[${TOP_ID} - abs(${value})])` : stored;
    },
    isNotLiteral: (value) => `${value} > 0`,
  };
}

/** The ids of those terms that the dictionary has. */
export async function lookUpIds(run: RunSql, storeId: string, terms: readonly Term[]): Promise<Map<Term, string>> {
  const rows = await run(`SELECT term, id::text FROM ${storeTables(storeId).terms} WHERE term = ANY ($1)`, [terms]);
  return new Map(rows.map(([term, id]) => [term, id]));
}

/** With the ids written out, the planner can tell a rare property from a common one. */
export async function resolvedLayout(
  run: RunSql,
  storeId: string,
  queries: readonly FactoredQuery[],
  borrowers: readonly Term[] = [],
): Promise<TableLayout> {
  const ids = await lookUpIds(run, storeId, constantsOf(queries).all);
  return dictionaryLayout(storeId, queries, (term, spare) => ids.get(term) ?? `${spare}`, borrowers);
}
