interface Select {
  readonly distinct?: boolean;
  /** PostgreSQL allows none: such rows only exist or not. */
  readonly columns: readonly string[];
  readonly from: readonly string[];
  readonly where?: readonly string[];
  readonly groupBy?: readonly string[];
}

/** Without columns, DISTINCT and GROUP BY keep their meaning: one row if there is any, and otherwise none. */
export function select({ distinct = false, columns, from, where = [], groupBy }: Select): string {
  const list = columns.length > 0 ? ` ${distinct ? 'DISTINCT ' : ''}${columns.join(', ')}` : '';
  const lines = [`SELECT${list}`];
  if (from.length > 0) lines.push(`FROM ${from.join(', ')}`);
  if (where.length > 0) lines.push(`WHERE ${where.join(' AND ')}`);
  if (groupBy) lines.push(groupBy.length > 0 ? `GROUP BY ${groupBy.join(', ')}` : 'HAVING count(*) > 0');
  if (distinct && columns.length === 0) lines.push('LIMIT 1');
  return lines.join('\n');
}

export function subquery(sql: string, alias: string): string {
  return `(\n  ${sql.replaceAll('\n', '\n  ')}\n) AS ${alias}`;
}

/** PostgreSQL recurses once for each operand of a flat union, and a few thousand exhaust its stack. */
const MAX_FLAT_UNION = 100;

export function unionAll(operands: readonly string[]): string {
  if (operands.length <= MAX_FLAT_UNION) return operands.join('\nUNION ALL\n');
  const half = operands.length >> 1;
  return `(${unionAll(operands.slice(0, half))})\nUNION ALL\n(${unionAll(operands.slice(half))})`;
}
