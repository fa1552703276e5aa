import {
  atomText,
  freshVariables,
  graphOf,
  inGraph,
  isVariable,
  mapAtom,
  type Slot,
  type Variable,
} from '../../query/conjunctive.js';
import { type Shortener, shortener } from '../../rdf/prefixes.js';
import { isLiteral, type Term } from '../../rdf/term.js';
import { type BranchGroup, groupBranches } from '../../reformulation/branch-groups.js';
import type { AtomUnion } from '../../reformulation/factored.js';

const MAX_LINE = 100;

/**
 * Equivalent ways to remove duplicates in a subquery that is joined. Virtuoso 7.2 loses rows under each of the first
 * two, most seldom when grouped, and is slow when sorted.
 */
export type SubqueryForm = 'grouped' | 'distinct' | 'sorted';

/** Whether the union can stand in a join as a triple pattern. Virtuoso misjoins one that repeats a variable. */
export function isPlain({ variables, branches }: AtomUnion): boolean {
  if (branches.length !== 1 || variables.length === 0) return false;
  const places = branches[0].atoms[0].filter(isVariable);
  return places.length === variables.length && variables.every((variable) => places.includes(variable));
}

export function block(opening: string, lines: readonly string[], closing = '}'): string[] {
  const isShort = lines.length === 1 && lines[0].length < MAX_LINE;
  return isShort ? [`${opening} ${lines[0]} ${closing}`] : [opening, ...lines.map((line) => `  ${line}`), closing];
}

export function unionOfGroups(groups: readonly (readonly string[])[]): string[] {
  if (groups.length === 0) return ['{ FILTER (false) }'];
  return groups.flatMap((lines, index) => block(index ? 'UNION {' : '{', lines));
}

export function printLiteral(literal: Term): string {
  // Some parsers expand \u before they read a string, so an escaped backslash must not be followed by a bare u.
  return literal.replace(/\\\\([uU])?/g, (all, u) => (u ? `\\\\\\u00${u === 'u' ? 75 : 55}` : all));
}

/** Prints the join of some unions. */
export class JoinPrinter {
  readonly fresh: (stem: string) => Variable;
  private readonly names: Shortener;

  constructor(
    private readonly unions: readonly AtomUnion[],
    selected: readonly Variable[],
    { prefixes } = { prefixes: true },
  ) {
    const slots = unions.flatMap(({ branches }) => branches.flatMap(({ head, atoms }) => [...head, ...atoms[0]]));
    this.fresh = freshVariables([...selected, ...slots]);
    this.names = shortener(new Set(prefixes ? slots : []));
  }

  query(select: string, body: readonly string[], modifiers: readonly string[] = []): string {
    const prologue = this.names.prefixes.map(([name, namespace]) => `PREFIX ${name}: <${namespace}>`);
    return [...prologue, `${select} WHERE {`, ...body.map((line) => `  ${line}`), '}', ...modifiers, ''].join('\n');
  }

  /** Where matches are `counted`, a fact matches once even on a server that finds it in two graphs. */
  join(counted: boolean, form: SubqueryForm = 'grouped', unions = this.unions): string[] {
    const join = unions.flatMap((union) => this.union(union, this.unions.length > 1 ? form : 'distinct'));
    if (!counted || !unions.some(isPlain)) return join;
    const variables = new Set(unions.flatMap((union) => union.variables));
    return block(`{ SELECT DISTINCT ${[...variables].join(' ')} WHERE {`, join, '} }');
  }

  /** The one place where a term becomes SPARQL. */
  slot(slot: Slot): string {
    return isLiteral(slot) ? printLiteral(slot) : this.names.shorten(slot);
  }

  /** A match for each way that leads to a fact. */
  alternatives(union: AtomUnion): string[] {
    const groups = groupBranches(union, this.fresh).map((group) => this.group(union, group));
    return groups.length === 1 ? groups[0] : unionOfGroups(groups);
  }

  private union(union: AtomUnion, form: SubqueryForm): string[] {
    const alternatives = this.alternatives(union);
    if (isPlain(union)) return alternatives;
    // Virtuoso finds nothing for a group that holds only a FILTER EXISTS.
    if (union.variables.length === 0) {
      return block(`{ SELECT (1 AS ${this.fresh('found')}) WHERE {`, alternatives, '} LIMIT 1 }');
    }
    // A fact counts once, however many ways lead to it.
    const columns = union.variables.join(' ');
    if (form === 'grouped') {
      const select = `SELECT ${columns} (COUNT(*) AS ${this.fresh('ways')})`;
      return block(`{ ${select} WHERE {`, alternatives, `} GROUP BY ${columns} }`);
    }
    const closing = form === 'sorted' ? `} ORDER BY ${columns} }` : '} }';
    return block(`{ SELECT DISTINCT ${columns} WHERE {`, alternatives, closing);
  }

  private group({ variables }: AtomUnion, { head, atom, nonLiteral, table }: BranchGroup): string[] {
    // A graph's name is written in full, which is how `confined` finds it.
    return [
      ...this.values(table),
      `${atomText(
        inGraph(
          mapAtom(atom, (slot) => this.slot(slot)),
          graphOf(atom),
        ),
      )} .`,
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
