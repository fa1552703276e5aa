import type { Operation } from '../../query/algebra/algebra.js';
import { isVariable, type Slot, type Variable } from '../../query/conjunctive.js';
import type { ConjunctiveRewriting, PatternRewriting, QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import { select, subquery, unionAll } from './clauses.js';
import { COUNT_COLUMN, fittedName, viewColumn } from './names.js';
import { quoteName, quoteText } from './quote.js';

/** A query whose columns are yet to be chosen. A row stands for as many solutions as the product of its `counts`. */
interface Solutions {
  readonly values: ReadonlyMap<Variable, string>;
  readonly from: readonly string[];
  readonly where: readonly string[];
  readonly counts: readonly string[];
}

export function viewTable(views: readonly ViewDefinition[], index: number, schemaName?: string): string {
  return `${schemaName === undefined ? '' : `${quoteName(schemaName)}.`}${fittedName(views[index].name, index)}`;
}

function joinOf(
  { head, reads }: ConjunctiveRewriting,
  variables: readonly Variable[],
  views: readonly ViewDefinition[],
  schemaName?: string,
): Solutions {
  const occurrences = new Map<Slot, string>();
  const known = (slot: Slot): string | undefined => (isVariable(slot) ? occurrences.get(slot) : quoteText(slot));
  const where: string[] = [];
  for (const [index, read] of reads.entries()) {
    for (const [column, slot] of read.arguments.entries()) {
      const value = `r${index}.${viewColumn(views[read.view].head[column], column)}`;
      if (known(slot)) where.push(`${value} = ${known(slot)}`);
      else occurrences.set(slot, value);
    }
  }
  return {
    values: new Map(variables.map((variable, i) => [variable, known(head[i]) as string])),
    from: reads.map(({ view }, index) => `${viewTable(views, view, schemaName)} AS r${index}`),
    where,
    counts: reads.flatMap(({ view }, index) => (views[view].counted ? [`r${index}.${COUNT_COLUMN}`] : [])),
  };
}

/** Each row of any input, once. */
function setUnion(variables: readonly Variable[], inputs: readonly Solutions[]): Solutions {
  const names = variables.map((_, i) => `c${i}`);
  const nothing: Solutions = { values: new Map(), from: [], where: ['false'], counts: [] };
  const operands = (inputs.length > 0 ? inputs : [nothing]).map(({ values, from, where }) => {
    const columns = variables.map((variable, i) => `${values.get(variable) ?? 'NULL::text'} AS ${names[i]}`);
    return select({ distinct: inputs.length === 1, columns, from, where });
  });
  const all = unionAll(operands);
  const sql = inputs.length > 1 ? select({ distinct: true, columns: names, from: [subquery(all, 'u')] }) : all;
  const values = new Map(variables.map((variable, i) => [variable, `d.${names[i]}`]));
  return { values, from: [subquery(sql, 'd')], where: [], counts: [] };
}

function solutionsOf(operation: Operation, ofPattern: (index: number) => Solutions): Solutions | null {
  switch (operation.type) {
    case 'pattern':
      return ofPattern(operation.index);
    case 'project': {
      const input = solutionsOf(operation.input, ofPattern);
      const kept = [...(input?.values ?? [])].filter(([variable]) => operation.variables.includes(variable));
      return input && { ...input, values: new Map(kept) };
    }
    case 'distinct': {
      const input = solutionsOf(operation.input, ofPattern);
      return input && setUnion([...input.values.keys()], [input]);
    }
    default:
      return null;
  }
}

/**
 * The query's answer, duplicates included, from tables that are named after the views and hold what their SQL gives.
 * An unbound variable is NULL. There is no SQL for a query that has parameters or is more than a conjunctive SELECT.
 */
export function rewritingSql(
  rewriting: QueryRewriting,
  views: readonly ViewDefinition[],
  schemaName?: string,
): string | null {
  if (rewriting.form !== 'SELECT' || rewriting.parameters.length > 0) return null;
  const solutions = solutionsOf(rewriting.root, (index) => {
    const { variables, distinct, terms }: PatternRewriting = rewriting.patterns[index];
    const joins = terms.map((term) => joinOf(term, variables, views, schemaName));
    return distinct || joins.length === 0 ? setUnion(variables, joins) : joins[0];
  });
  if (!solutions) return null;
  const { values, from, where, counts } = solutions;
  const columns = rewriting.variables.map(
    (variable, i) => `${values.get(variable) ?? 'NULL::text'} AS ${fittedName(variable.slice(1), i)}`,
  );
  const copies = counts.length > 0 ? [`generate_series(1, ${counts.join(' * ')}) AS copies`] : [];
  return select({ columns, from: [...from, ...copies], where });
}
