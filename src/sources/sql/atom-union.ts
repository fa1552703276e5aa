import { freshVariables, graphOf, isVariable, type Variable } from '../../query/conjunctive.js';
import { type BranchGroup, groupBranches } from '../../reformulation/branch-groups.js';
import type { AtomUnion } from '../../reformulation/factored.js';
import { select, subquery } from './clauses.js';
import type { TableLayout } from './layout.js';

/** The rows of a group, perhaps repeated. `names` are those of the union's columns. */
function printGroup({ head, atom, nonLiteral, table }: BranchGroup, names: string[], layout: TableLayout): string {
  const from = [`${graphOf(atom) === undefined ? layout.table : layout.namedTable} AS t`];
  const where: string[] = [];
  const values = new Map<Variable, string>();
  const bind = (variable: Variable, value: string): void => {
    if (values.has(variable)) where.push(`${value} = ${values.get(variable)}`);
    else values.set(variable, value);
  };

  for (const [place, slot] of atom.entries()) {
    const value = `t.${layout.columns[place]}`;
    if (isVariable(slot)) bind(slot, value);
    else where.push(`${value} = ${layout.encode(slot)}`);
  }
  for (const variable of nonLiteral) where.push(layout.isNotLiteral(values.get(variable) as string));

  // A list reaches the indexes and the planner's statistics, which a join with the table alone would not.
  const rows = table.rows.map((row) => row.map((term) => layout.encode(term)));
  for (const [column, variable] of table.columns.entries()) {
    if (!atom.includes(variable)) continue;
    where.push(`${values.get(variable)} IN (${[...new Set(rows.map((row) => row[column]))].join(', ')})`);
  }
  if (table.columns.length > 1 || table.columns.some((variable) => !atom.includes(variable))) {
    const columns = table.columns.map((_, column) => `c${column}`);
    from.push(`(VALUES ${rows.map((row) => `(${row.join(', ')})`).join(', ')}) AS k (${columns.join(', ')})`);
    for (const [column, variable] of table.columns.entries()) bind(variable, `k.${columns[column]}`);
  }

  const columns = head.map((slot, i) => `${isVariable(slot) ? values.get(slot) : layout.encode(slot)} AS ${names[i]}`);
  return select({ columns, from, where });
}

/**
 * Adds no rows, but the planner expects a thousand. It takes a selection that it has no statistics for to give one row,
 * and would then join by nested loops, which take hours where it is wrong.
 */
function padding(names: readonly string[]): string {
  return select({ columns: names.map(() => 'NULL'), from: ['generate_series(1, 1000)'], where: ['(SELECT false)'] });
}

/** Each row of the union once, however often it is derived, in columns called `names`. */
export function printAtomUnion(union: AtomUnion, names: string[], layout: TableLayout): string {
  if (union.branches.length === 0) {
    const columns = names.map((name) => `t.${layout.columns[0]} AS ${name}`);
    return select({ columns, from: [`${layout.table} AS t`], where: ['false'] });
  }
  const fresh = freshVariables([...union.variables, ...union.branches.flatMap(({ atoms }) => atoms[0])]);
  const groups = groupBranches(union, fresh);
  const operands = groups.map((group) => printGroup(group, names, layout));
  if (layout.isStandalone) operands.push(padding(names));
  const sql = operands.join('\nUNION ALL\n');
  const [{ atom, head }] = groups;
  const hidesNothing = union.branches.length === 1 && atom.every((slot) => !isVariable(slot) || head.includes(slot));
  if (hidesNothing && !layout.mayRepeatRows) return sql;
  return select({ distinct: true, columns: names, from: [subquery(sql, 'u')] });
}
