import type { Variable } from '../../query/conjunctive.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { printAtomUnion } from './atom-union.js';
import { select, subquery, unionAll } from './clauses.js';
import { type JoinTree, joinTree } from './join-tree.js';
import type { TableLayout } from './layout.js';
import { COUNT_COLUMN, viewColumn } from './names.js';

/** Distinct rows of encoded terms. If they are `weighted`, column `n` counts the matches of each; if not, each has one. */
interface Relation {
  readonly sql: string;
  readonly weighted: boolean;
}

/** Columns are numbered, since a variable's name may be longer than PostgreSQL allows. */
type ColumnOf = (variable: Variable) => string;

function printTree(tree: JoinTree, counted: boolean, columnOf: ColumnOf, layout: TableLayout): Relation {
  if ('branches' in tree) return { sql: printAtomUnion(tree, tree.variables.map(columnOf), layout), weighted: false };

  const from: string[] = [];
  const where: string[] = [];
  const weights: string[] = [];
  const occurrences = new Map<Variable, string>();
  for (const [index, input] of tree.inputs.entries()) {
    const { sql, weighted } = printTree(input, counted, columnOf, layout);
    from.push(subquery(sql, `r${index}`));
    if (weighted) weights.push(`r${index}.n`);
    for (const variable of input.variables) {
      const value = `r${index}.${columnOf(variable)}`;
      if (occurrences.has(variable)) where.push(`${value} = ${occurrences.get(variable)}`);
      else occurrences.set(variable, value);
    }
  }

  const columns = tree.variables.map((variable) => occurrences.get(variable) as string);
  const projects = columns.length < occurrences.size;
  const product = weights.join(' * ');
  if (counted && projects) {
    // Products of counts can pass 64 bits, which `numeric` survives.
    const total = product ? `sum(${product})` : 'count(*)::numeric';
    return { sql: select({ columns: [...columns, `${total} AS n`], from, where, groupBy: columns }), weighted: true };
  }
  if (product) return { sql: select({ columns: [...columns, `${product} AS n`], from, where }), weighted: true };
  return { sql: select({ distinct: projects, columns, from, where }), weighted: false };
}

/** The query as a FROM item, with the expressions for its head's values and for a row's count. */
function printQuery(query: FactoredQuery, layout: TableLayout): { from: string[]; values: string[]; count: string } {
  const variables = [...new Set(query.unions.flatMap((union) => union.variables))];
  const columnOf: ColumnOf = (variable) => `v${variables.indexOf(variable)}`;
  const { sql, weighted } = printTree(joinTree(query), query.counted, columnOf, layout);
  return {
    from: [subquery(sql, 'q')],
    values: query.head.map((variable) => `q.${columnOf(variable)}`),
    count: weighted ? 'q.n' : '1::numeric',
  };
}

/** The distinct rows as N-Triples terms, in columns named after the head, and then `#count` if the query is counted. */
export function printRows(query: FactoredQuery, layout: TableLayout, where: readonly string[] = []): string {
  const { from, values, count } = printQuery(query, layout);
  const columns = values.map((value, i) => `${layout.decode(value)} AS ${viewColumn(query.head[i], i)}`);
  if (query.counted) columns.push(`${count} AS ${COUNT_COLUMN}`);
  return select({ columns, from, where });
}

/** One row: the number of distinct rows. */
export function printCount(query: FactoredQuery, layout: TableLayout): string {
  return select({ columns: ['count(*)'], from: printQuery({ ...query, counted: false }, layout).from });
}

/** One row: the number of distinct rows, and the sum of their counts. */
export function printMatchCount(query: FactoredQuery, layout: TableLayout): string {
  const { from, count } = printQuery(query, layout);
  return select({ columns: ['count(*)', `coalesce(sum(${count}), 0)`], from });
}

function termMeasure(value: string, layout: TableLayout): string[] {
  return ['count(*)', `coalesce(avg(octet_length(${layout.decode(value)})), 0)`];
}

/** One row: the number of distinct terms in all the queries' columns, and their mean length in bytes. */
export function printTermMeasure(queries: readonly FactoredQuery[], layout: TableLayout): string {
  const cells = queries.map((query) => {
    const { from, values } = printQuery({ ...query, counted: false }, layout);
    return select({ columns: [`unnest(ARRAY[${values.join(', ')}]) AS term`], from });
  });
  const terms = select({ distinct: true, columns: ['term'], from: [subquery(unionAll(cells), 'cells')] });
  return select({ columns: termMeasure('terms.term', layout), from: [subquery(terms, 'terms')] });
}

/** One row: the number of distinct terms in the query's one column, and their mean length in bytes. */
export function printColumnMeasure(query: FactoredQuery, layout: TableLayout): string {
  const { from, values } = printQuery({ ...query, counted: false }, layout);
  return select({ columns: termMeasure(values[0], layout), from });
}
