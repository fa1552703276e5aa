import type { Query } from '../../query/algebra.js';
import { conjunctiveQuery, freshVariables, type Slot, type Variable, variablesOf } from '../../query/conjunctive.js';
import { type Shortener, shortener } from '../../rdf/prefixes.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { isLiteral } from '../../rdf/term.js';
import { type BranchGroup, groupBranches } from '../../reformulation/branch-groups.js';
import type { AtomUnion, FactoredQuery } from '../../reformulation/factored.js';
import { factorize } from '../../reformulation/factorize.js';

const MAX_LINE = 100;

function block(opening: string, lines: readonly string[], closing = '}'): string[] {
  const isShort = lines.length === 1 && lines[0].length < MAX_LINE;
  return isShort ? [`${opening} ${lines[0]} ${closing}`] : [opening, ...lines.map((line) => `  ${line}`), closing];
}

/** Prints the join of some unions. */
class JoinPrinter {
  readonly fresh: (stem: string) => Variable;
  private readonly names: Shortener;

  constructor(
    private readonly unions: readonly AtomUnion[],
    selected: readonly Variable[],
  ) {
    const slots = unions.flatMap(({ branches }) => branches.flatMap(({ head, atoms }) => [...head, ...atoms[0]]));
    this.fresh = freshVariables([...selected, ...slots]);
    this.names = shortener(new Set(slots));
  }

  query(select: string, modifiers: readonly string[] = []): string {
    const body = this.unions.flatMap((union) => this.union(union)).map((line) => `  ${line}`);
    const prologue = this.names.prefixes.map(([name, namespace]) => `PREFIX ${name}: <${namespace}>`);
    return [...prologue, `${select} WHERE {`, ...body, '}', ...modifiers, ''].join('\n');
  }

  /** The one place where a term becomes SPARQL. */
  private slot(slot: Slot): string {
    // Some parsers expand \u before they read a string, so an escaped backslash must not be followed by a bare u.
    if (isLiteral(slot)) return slot.replace(/\\\\([uU])?/g, (all, u) => (u ? `\\\\\\u00${u === 'u' ? 75 : 55}` : all));
    return this.names.shorten(slot);
  }

  private union(union: AtomUnion): string[] {
    const groups = groupBranches(union, this.fresh).map((group) => this.group(union, group));
    const alternatives =
      groups.length === 1 ? groups[0] : groups.flatMap((lines, index) => block(index ? 'UNION {' : '{', lines));
    const [first, ...others] = union.branches;
    if (others.length === 0 && variablesOf(first.atoms).length === union.variables.length) return alternatives;
    if (union.variables.length === 0) return block('FILTER EXISTS {', alternatives);
    // A fact counts once, however many ways lead to it.
    return block(`{ SELECT DISTINCT ${union.variables.join(' ')} WHERE {`, alternatives, '} }');
  }

  private group({ variables }: AtomUnion, { head, atom, nonLiteral, table }: BranchGroup): string[] {
    return [
      ...this.values(table),
      `${atom.map((slot) => this.slot(slot)).join(' ')} .`,
      ...nonLiteral.map((variable) => `FILTER (!isLiteral(${variable}))`),
      ...variables.flatMap((name, column) =>
        head[column] === name ? [] : `BIND (${this.slot(head[column])} AS ${name})`,
      ),
    ];
  }

  private values({ columns, rows }: BranchGroup['table']): string[] {
    if (columns.length === 0) return [];
    const tuple = (slots: readonly Slot[]): string =>
      slots.length === 1 ? this.slot(slots[0]) : `(${slots.map((slot) => this.slot(slot)).join(' ')})`;
    const lines: string[] = [];
    for (const text of rows.map(tuple)) {
      const last = lines.length - 1;
      if (last >= 0 && lines[last].length + text.length < MAX_LINE) lines[last] += ` ${text}`;
      else lines.push(text);
    }
    return block(`VALUES ${tuple(columns)} {`, lines);
  }
}

/** A counted view has its count as a last column. One with neither columns nor counts has the single value `true`. */
export function printView({ head, unions, counted }: FactoredQuery): string {
  const printer = new JoinPrinter(unions, head);
  if (counted) {
    const select = ['SELECT', ...head, `(COUNT(*) AS ${printer.fresh('count')})`].join(' ');
    return printer.query(select, [head.length > 0 ? `GROUP BY ${head.join(' ')}` : 'HAVING (COUNT(*) > 0)']);
  }
  if (head.length === 0) return printer.query(`SELECT (true AS ${printer.fresh('holds')})`, ['LIMIT 1']);
  return printer.query(`SELECT DISTINCT ${head.join(' ')}`);
}

/** SPARQL that gives on the data as it is what `query` gives on the saturated data, duplicates included. */
export function printReformulation(query: Query, schema: RdfsSchema): string {
  const [{ head, atoms, bag }] = query.patterns;
  const printer = new JoinPrinter(factorize(conjunctiveQuery(head, atoms), schema, bag).unions, query.variables);
  // SPARQL cannot select nothing, and `*` would show the variables that stand for blank nodes.
  const selected = query.variables.length > 0 ? query.variables : [printer.fresh('unbound')];
  return printer.query(`SELECT ${bag ? '' : 'DISTINCT '}${selected.join(' ')}`);
}
