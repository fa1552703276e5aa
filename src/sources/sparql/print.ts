import type { FactoredQuery } from '../../reformulation/factored.js';
import { block, JoinPrinter } from './join-printer.js';

/** A counted view has its count as a last column. One with neither columns nor counts has the single value `true`. */
export function printView({ head, unions, counted }: FactoredQuery): string {
  const printer = new JoinPrinter(unions, head);
  const join = printer.join(counted);
  if (!counted && head.length > 0) return printer.query(`SELECT DISTINCT ${head.join(' ')}`, join);
  if (!counted) return printer.query(`SELECT (true AS ${printer.fresh('holds')})`, join, ['LIMIT 1']);
  const count = printer.fresh('count');
  const select = ['SELECT', ...head, `(COUNT(*) AS ${count})`].join(' ');
  if (head.length > 0) return printer.query(select, join, [`GROUP BY ${head.join(' ')}`]);
  // Virtuoso refuses HAVING without GROUP BY.
  return printer.query(`SELECT ${count}`, [...block(`{ ${select} WHERE {`, join, '} }'), `FILTER (${count} > 0)`]);
}
