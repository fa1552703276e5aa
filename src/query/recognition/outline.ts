import type {
  BasicGraphPattern,
  Expression,
  ExpressionOperation,
  GraphNode,
  Pattern,
  PatternValues,
  Query as QueryNode,
  QuerySelect,
  Term as TermNode,
} from '@traqula/rules-sparql-1-1';
import { hasScheme, isBlank, type Term } from '../../rdf/term.js';
import type { Query } from '../algebra/algebra.js';
import { isVariable, type Slot, type Variable } from '../conjunctive.js';
import type { Syntax } from '../parse.js';
import { type AnyNode, checkWalkDepth, meaningfulFields, operandsOf, rowsOf, triplesOf } from '../syntax/nodes.js';
import { Prologue } from '../syntax/prologue.js';

export interface Branch {
  /** All that it says apart from its parts. */
  readonly label: string;
  readonly parts: readonly Part[];
  /** Whether its meaning is the same in any order of the parts. */
  readonly isUnordered?: boolean;
  /** What a message calls it. */
  readonly words?: string;
}

export type Part = Branch | Slot;

/** A query apart from its spacing and prefixes. Two that differ only in names and in free orders mean the same. */
export interface Outline {
  readonly root: Branch;
  readonly parameters: ReadonlySet<Variable>;
  /** Selected variables that have one value in every row, or none. They change no other column, so `root` lacks them. */
  readonly fixedColumns: ReadonlyMap<Variable, Term | null>;
}

const CLAUSES: Readonly<Record<string, string>> = { group: 'GROUP BY', having: 'HAVING', order: 'ORDER BY' };

export function* partsIn(root: Part): Generator<Part> {
  const parts = [root];
  for (const part of parts) {
    yield part;
    if (typeof part !== 'string') for (const inner of part.parts) parts.push(inner);
  }
}

function named(words: string, parts: readonly Part[] = []): Branch {
  return { label: words, parts, words };
}

function unordered(label: string, parts: readonly Part[]): Branch {
  return { label, parts, isUnordered: true };
}

function wordsFor({ type, subType, operator, aggregation, limit, offset, descending }: AnyNode): string | undefined {
  if (subType === 'limitOffset') {
    return [limit === undefined ? [] : `LIMIT ${limit}`, offset === undefined ? [] : `OFFSET ${offset}`]
      .flat()
      .join(' ');
  }
  if (type === 'solutionModifier') return CLAUSES[String(subType)];
  if (type === 'path') return `the path operator ${subType}`;
  if (descending) return 'DESC';
  const keyword = type === 'pattern' ? subType : (operator ?? aggregation);
  return keyword === undefined ? undefined : String(keyword).toUpperCase();
}

/** Whether the text alone shows that no base is needed to make an IRI of the expression's value. */
function isAbsolute(expression: Expression): boolean {
  if (expression.subType === 'literal') return hasScheme(expression.value);
  if (expression.subType !== 'operation' || expression.operator.toLowerCase() !== 'concat') return false;
  return expression.args[0]?.subType === 'literal' && isAbsolute(expression.args[0]);
}

class Outliner {
  readonly fixedColumns = new Map<Variable, Term | null>();
  private depth = 0;

  constructor(
    private readonly prologue: Prologue,
    private readonly parameters: ReadonlySet<Variable>,
  ) {}

  /** `columns` are those of the answer, and are given for the outermost query alone. */
  query(node: QueryNode, columns?: readonly Variable[]): Branch {
    const { variables, template, distinct, reduced, ...rest } = node as QueryNode & AnyNode;
    const parts = [this.part(rest), ...(distinct ? [named('DISTINCT')] : []), ...(reduced ? [named('REDUCED')] : [])];
    if (node.subType === 'select') parts.push(...this.selection(node, parts[0], columns));
    if (node.subType === 'describe') parts.push(unordered('resources', this.parts(node.variables)));
    if (node.subType === 'construct') parts.push(unordered('template', this.triples(node.template.triples)));
    return named(columns ? node.subType.toUpperCase() : 'a subquery', parts);
  }

  private selection({ variables }: QuerySelect, body: Part, columns?: readonly Variable[]): Part[] {
    if (!columns && variables[0].type === 'wildcard') return [named('* in a subquery')];
    const values = new Map<Variable, Part>();
    const written = variables.flatMap((item) => {
      if (item.type === 'wildcard') return [];
      const name = this.prologue.slotOf(item.type === 'term' ? item : item.variable);
      if (item.type === 'pattern') values.set(name, this.part(item.expression));
      return [name];
    });
    const inValues = new Set(partsIn(unordered('', [...values.values()])));
    const inBody = new Set(partsIn(body));
    for (const name of columns ?? []) {
      const value = values.get(name) ?? null;
      const isFixed =
        value === null || (typeof value === 'string' && (!isVariable(value) || this.parameters.has(value)));
      if (isFixed && !inBody.has(name) && !inValues.has(name)) this.fixedColumns.set(name, value);
    }
    const isKept = (name: Variable): boolean => !this.parameters.has(name) && !(columns && this.fixedColumns.has(name));
    const kept = [...new Set(columns ?? written)].filter(isKept);
    const assignments = [...values].filter(([name]) => isKept(name)).map((pair) => named('AS', pair));
    // An expression sees only the assignments before it.
    const isOrdered = [...values.keys()].some((name) => inValues.has(name));
    return [
      unordered(
        'columns',
        kept.map((name) => named('a selected variable', [name])),
      ),
      isOrdered ? { label: 'assignments in order', parts: assignments } : unordered('assignments', assignments),
    ];
  }

  private parts(values: readonly unknown[]): Part[] {
    return values.map((value) => this.part(value));
  }

  private part(value: unknown): Part {
    if (typeof value !== 'object' || value === null) return { label: JSON.stringify(value ?? null), parts: [] };
    checkWalkDepth(++this.depth);
    const part = Array.isArray(value) ? { label: 'list', parts: this.parts(value) } : this.node(value);
    this.depth--;
    return part;
  }

  private node(value: object): Part {
    const node = value as AnyNode;
    if (node.type === 'term') return this.prologue.slotOf(value as TermNode);
    if (node.type === 'query' && 'variables' in node) return this.query(value as QueryNode);
    if (node.type === 'pattern' && node.subType === 'group') return this.group(node.patterns as Pattern[]);
    // These hold the elements of their group directly.
    if (node.subType === 'optional' || node.subType === 'minus')
      return named(node.subType.toUpperCase(), [this.group(node.patterns as Pattern[])]);
    if (node.subType === 'values') return this.values(value as PatternValues);
    if (node.operator === '||' || node.operator === '&&')
      return named(node.operator, this.parts(operandsOf(value as ExpressionOperation)));
    const names = meaningfulFields(node);
    const isKeyword = (name: string): boolean => name === 'operator' || name === 'aggregation';
    const parts = this.parts(names.map((name) => (isKeyword(name) ? String(node[name]).toLowerCase() : node[name])));
    if (/^[iu]ri$/i.test(String(node.operator)) && !isAbsolute((node.args as Expression[])[0])) {
      const { base } = this.prologue;
      parts.push(named(base === undefined ? 'IRI() without a BASE' : `IRI() under the BASE <${base}>`));
    }
    return { label: `{${names}}`, parts, words: wordsFor(node) };
  }

  /** Section 18.2.2: a filter holds for its whole group, and the triple patterns on its two sides are one block. */
  private group(elements: readonly Pattern[]): Branch {
    const filters: Part[] = [];
    const sequence: (Part | Part[])[] = [];
    for (const element of elements) {
      const last = sequence.at(-1);
      if (element.subType === 'filter') filters.push(this.part(element));
      else if (element.subType !== 'bgp') sequence.push(this.part(element));
      else if (Array.isArray(last)) last.push(...this.triples(element.triples));
      else sequence.push(this.triples(element.triples));
    }
    const parts = sequence.map((item) => (Array.isArray(item) ? unordered('block', item) : item));
    return { label: 'group', parts: [...parts, unordered('filters', filters)] };
  }

  private triples(block: BasicGraphPattern): Part[] {
    const end = (node: GraphNode): Slot => this.prologue.slotOf(node);
    return triplesOf(block).map(({ subject, predicate, object }) =>
      named('a triple pattern', [end(subject), this.part(predicate), end(object)]),
    );
  }

  private values(node: PatternValues): Branch {
    return named('VALUES', this.parts([node.variables, rowsOf(node)]));
  }
}

/** Whether a query may have another name in this one's place. */
export function isName(slot: Slot, { parameters }: Outline): boolean {
  return isBlank(slot) || (isVariable(slot) && !parameters.has(slot));
}

/** `query` is the translation of `syntax`. */
export function outlineOf({ text, node }: Syntax, query: Query, baseIri?: string): Outline {
  const parameters = new Set(query.parameters);
  const outliner = new Outliner(new Prologue(text, node.context, baseIri), parameters);
  return { root: outliner.query(node, query.variables), parameters, fixedColumns: outliner.fixedColumns };
}
