import type {
  BasicGraphPattern,
  ExpressionOperation,
  GraphNode,
  PatternValues,
  Term as TermNode,
} from '@traqula/rules-sparql-1-1';
import { unescapeText } from '../../rdf/escapes.js';
import { iri, literal, type Term } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Argument, Page, ValuesRow } from '../algebra/algebra.js';
import type { Syntax } from '../parse.js';
import { type AnyNode, namesGraph, rowsOf, spanOf, triplesOf } from '../syntax/nodes.js';
import { type Namespaces, Prologue } from '../syntax/prologue.js';
import type { Filler } from './scan.js';

/**
 * What a filler is in its query. A `node` is the subject or object of a triple pattern, a graph's name or a resource of
 * DESCRIBE, and an `operand` is a constant of an expression. A `fixed` one, such as a property, is part of what the query asks.
 */
export type Role = 'fixed' | 'node' | 'operand' | 'members' | 'rows' | 'page';

function numberType(text: string): string {
  return /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
}

function absolute(text: string, namespaces: Namespaces): string {
  if (text[0] === '<') return namespaces.resolve(text.slice(1, -1));
  const colon = text.indexOf(':');
  return namespaces.expand(text.slice(0, colon), text.slice(colon + 1));
}

function termOf(text: string, namespaces: Namespaces): Term {
  const first = text[0];
  if (first === '"' || first === "'") {
    const quotes = text.startsWith(first.repeat(3)) ? 3 : 1;
    // What follows the string can hold a quote too, as in `'a'^^:it\'s`, so the end is looked for from the start.
    let end = quotes;
    while (!text.startsWith(text.slice(0, quotes), end)) end += text[end] === '\\' ? 2 : 1;
    const [value, rest] = [unescapeText(text.slice(quotes, end)), text.slice(end + quotes)];
    return literal(
      value,
      rest[0] === '^' ? { datatype: absolute(rest.slice(2), namespaces) } : { language: rest.slice(1) },
    );
  }
  if (first <= '9') return `"${text}"^^<${XSD}${numberType(text)}>`;
  return text === 'true' || text === 'false' ? `"${text}"^^<${XSD}boolean>` : iri(absolute(text, namespaces));
}

function argumentOf(filler: Filler, namespaces: Namespaces): Argument {
  switch (filler.kind) {
    case 'term':
      return termOf(filler.text, namespaces);
    case 'members':
      return filler.members.map((member) => [termOf(member, namespaces)]);
    case 'rows':
      return filler.rows.map((row) => row.map((cell) => cell && termOf(cell, namespaces)));
    case 'page':
      return { offset: filler.offset, limit: filler.limit };
  }
}

/** What the texts of one key have in common. It reads their fillers without the parser. */
export class Template {
  constructor(
    /** One for each filler. */
    readonly roles: readonly Role[],
    private readonly namespaces: Namespaces,
  ) {}

  /** Equal for two texts exactly if their fixed fillers are written alike. */
  fixedText(text: string, fillers: readonly Filler[]): string {
    let fixed = '';
    for (let at = 0; at < fillers.length; at++) {
      const { start, end } = fillers[at];
      if (this.roles[at] === 'fixed') fixed += `${end - start} ${text.slice(start, end)}`;
    }
    return fixed;
  }

  /** Undefined for the fixed fillers. Throws `InputError`, without a place, for a term that is not valid. */
  valuesOf(fillers: readonly Filler[]): (Argument | undefined)[] {
    return fillers.map((filler, at) => (this.roles[at] === 'fixed' ? undefined : argumentOf(filler, this.namespaces)));
  }
}

/** A text as the parser and the scan see it together. */
export interface ParsedTemplate {
  readonly syntax: Syntax;
  readonly fillers: readonly Filler[];
  readonly template: Template;
  /** The number of the filler for each node of the tree that one stands for: a term, IN, VALUES, or LIMIT and OFFSET. */
  readonly holes: ReadonlyMap<object, number>;
  /** The terms of the tree that are in no hole. */
  readonly fixedTerms: ReadonlySet<Term>;
}

/** Fields of the tree. A function's IRI is fixed. */
const WITHOUT_HOLES = ['loc', 'context', 'function'];

function isConstant({ subType }: { readonly subType?: unknown }): boolean {
  return subType === 'namedNode' || subType === 'literal';
}

/** Gives a filler a role only where the parser has read the same value from the same place. Any other stays fixed. */
class HoleFinder {
  readonly roles: Role[];
  readonly holes = new Map<object, number>();
  readonly fixedTerms = new Set<Term>();
  private readonly pending: unknown[] = [];

  constructor(
    private readonly fillers: readonly Filler[],
    private readonly prologue: Prologue,
  ) {
    this.roles = fillers.map(() => 'fixed');
  }

  /** Without recursion, since a chain of operators can be thousands deep. */
  search(root: object): void {
    for (this.pending.push(root); this.pending.length > 0; ) {
      const value = this.pending.pop();
      if (typeof value === 'object' && value !== null) this.visit(value);
    }
  }

  private visit(value: object): void {
    const node = value as AnyNode;
    if (node.type === 'term') this.term(value as TermNode, 'operand');
    else if (node.subType === 'bgp') this.block(node.triples as BasicGraphPattern);
    else if (node.subType === 'values') this.values(value as PatternValues);
    else if (node.subType === 'limitOffset')
      this.claim(node, node, 'page', { offset: node.offset, limit: node.limit } as Page);
    else if (node.operator === 'in' || node.operator === 'notin') this.membership(value as ExpressionOperation);
    else {
      for (const [name, part] of Object.entries(node)) {
        if (name === 'variables' && node.subType === 'describe')
          for (const item of part as TermNode[]) this.term(item, 'node');
        else if (namesGraph(node, name)) this.term(part as TermNode, 'node');
        else if (!WITHOUT_HOLES.includes(name)) this.pending.push(part);
      }
    }
  }

  private block(block: BasicGraphPattern): void {
    // After `;` or `,` the parser repeats the subject, without a place.
    let subjectHole: number | undefined;
    for (const { subject, predicate, object } of triplesOf(block)) {
      if (isConstant(subject)) {
        if (spanOf(subject).start !== undefined) subjectHole = this.term(subject, 'node');
        else if (subjectHole !== undefined) this.holes.set(subject, subjectHole);
      }
      this.fixPath(predicate);
      this.term(object, 'node');
    }
  }

  private fixPath(path: object): void {
    const { type, items = [] } = path as { type: string; items?: object[] };
    if (type === 'term' && isConstant(path)) this.fixedTerms.add(this.prologue.slotOf(path as TermNode));
    for (const item of items) this.fixPath(item);
  }

  private values(node: PatternValues): void {
    const rows = rowsOf(node).map((row): ValuesRow => row.map((cell) => (cell ? this.prologue.slotOf(cell) : null)));
    this.claim(node, node, 'rows', rows);
  }

  private membership(node: ExpressionOperation): void {
    const [needle, ...members] = node.args;
    const rows = members.every(isConstant) ? members.map((member) => [this.prologue.slotOf(member as TermNode)]) : [];
    const isList = rows.length > 0 && this.claim(node, members[0], 'members', rows) !== undefined;
    for (const part of isList ? [needle] : node.args) this.pending.push(part);
  }

  private term(node: GraphNode, role: Role): number | undefined {
    if (!isConstant(node)) return undefined;
    const term = this.prologue.slotOf(node);
    const hole = this.claim(node, node, role, term);
    if (hole === undefined) this.fixedTerms.add(term);
    return hole;
  }

  /** The filler is the first that reaches into `place`, whose span may include brackets and keywords. */
  private claim(node: object, place: object, role: Role, value: Argument): number | undefined {
    const { fillers } = this;
    const { start, end = 0 } = spanOf(place);
    if (start === undefined) return undefined;
    let [at, after] = [0, fillers.length];
    while (at < after) {
      const middle = (at + after) >> 1;
      if (fillers[middle].end <= start) at = middle + 1;
      else after = middle;
    }
    const filler = fillers[at];
    if (!filler || filler.start >= end || filler.kind !== (typeof value === 'string' ? 'term' : role)) return undefined;
    if (JSON.stringify(argumentOf(filler, this.prologue.namespaces)) !== JSON.stringify(value)) return undefined;
    this.roles[at] = role;
    this.holes.set(node, at);
    return at;
  }
}

/** `fillers` are those that `scan` has found in the text of `syntax`. */
export function parseTemplate(syntax: Syntax, fillers: readonly Filler[], baseIri?: string): ParsedTemplate {
  const prologue = new Prologue(syntax.text, syntax.node.context, baseIri);
  const finder = new HoleFinder(fillers, prologue);
  finder.search(syntax.node);
  const { roles, holes, fixedTerms } = finder;
  return { syntax, fillers, template: new Template(roles, prologue.namespaces), holes, fixedTerms };
}
