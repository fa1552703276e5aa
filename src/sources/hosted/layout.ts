import { isVariable, type Slot } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { TableLayout } from '../sql/layout.js';
import { quoteValue } from '../sql/quote.js';
import { storeTables } from './store.js';

/** A term that the dictionary lacks, such as a class that is only inferred, borrows an id from here downwards. */
const TOP_ID = 2 ** 31 - 1;

/** The terms that the queries can put in a row, and all that they mention, which start with those. */
export function constantsOf(queries: readonly FactoredQuery[]): { inHeads: Term[]; all: Term[] } {
  const constants = (slots: Slot[]): Term[] => [...new Set(slots)].filter((slot) => !isVariable(slot));
  const branches = queries.flatMap(({ unions }) => unions.flatMap((union) => union.branches));
  const inHeads = constants(branches.flatMap(({ head }) => head));
  return { inHeads, all: constants([...inHeads, ...branches.flatMap(({ atoms }) => atoms[0])]) };
}

/** The layout for some queries. `idOf` gives the SQL for a term's id, or for `spare` if the dictionary lacks it. */
export function dictionaryLayout(
  storeId: string,
  queries: readonly FactoredQuery[],
  idOf: (term: Term, spare: number) => string,
): TableLayout {
  const { terms, triples } = storeTables(storeId);
  const { inHeads, all } = constantsOf(queries);
  const spareIds = new Map(all.map((term, i) => [term, TOP_ID - 1 - i]));
  const spareTerms = `(ARRAY[${inHeads.map(quoteValue).join(', ')}])`;
  return {
    table: triples,
    columns: ['s', 'p', 'o'],
    mayRepeatRows: false,
    encode: (term) => idOf(term, spareIds.get(term) as number),
    decode: (value) => {
      const stored = `(SELECT term FROM ${terms} WHERE id = ${value})`;
      return inHeads.length > 0 ? `coalesce(${stored}, ${spareTerms}[${TOP_ID} - ${value}])` : stored;
    },
    isNotLiteral: (value) => `${value} > 0`,
  };
}
