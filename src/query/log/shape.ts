import type {
  BasicGraphPattern,
  GraphNode,
  PatternValues,
  Term as TermNode,
  TripleNesting,
} from '@traqula/rules-sparql-1-1';
import { type QueryLimits, READ_CEILINGS } from '../../rdf/read-limits.js';
import { isBlank, type Term } from '../../rdf/term.js';
import type { Argument } from '../algebra/algebra.js';
import { canonicalOrder } from '../coded/canonical-order.js';
import { TermCodes } from '../coded/coded.js';
import { type Atom, isVariable, type Slot, type Variable, variablesOf } from '../conjunctive.js';
import { readSyntax } from '../parse.js';
import {
  type AnyNode,
  checkWalkDepth,
  meaningfulFields,
  namesGraph,
  rowsOf,
  spanOf,
  triplesOf,
} from '../syntax/nodes.js';
import { Prologue } from '../syntax/prologue.js';
import { type Filler, scan } from '../template/scan.js';
import { type ParsedTemplate, parseTemplate, type Role } from '../template/template.js';

/** A larger block keeps its written order, since the work of ordering it can grow steeply. */
const MAX_TRIPLES_ORDERED = 32;
const CONSTANT = '<>';

/** A constant that is a subject, an object, a graph, or what DESCRIBE names. */
export interface ConstantPlace {
  readonly term: Term;
  /** Its triple pattern, or for a graph or a resource the term itself. */
  readonly node: TripleNesting | TermNode;
  /** The property of its triple, if that is one IRI. */
  readonly property?: Term;
  readonly role: 'subject' | 'object' | 'graph' | 'resource';
}

/** A constant of an expression, the list of an IN, the rows of a VALUES, or LIMIT and OFFSET. */
export interface ValuePlace {
  readonly role: 'operand' | 'members' | 'rows' | 'page';
  /** Where it is written. A SELECT has a place for its own page even if it has none. */
  readonly filler?: Filler;
  /** Whether it is the page of the outermost SELECT. */
  readonly isOwnPage?: boolean;
  /** Of a VALUES. */
  readonly variables?: readonly Variable[];
}

/** A query apart from its spacing, prefixes, variable names, order of triple patterns, and the values in its places. */
export interface Shape {
  /** Queries of one key are the same query if their places hold the same values, once their `variables` are paired. */
  readonly templateKey: string;
  /** The same with the values of the `ValuePlace`s in it. Lines are named by its digest, so it must never change. */
  readonly key: string;
  readonly variables: readonly Variable[];
  /** For each `ConstantPlace`, and then for each `ValuePlace`. */
  readonly values: readonly Argument[];
  /** Sets of triple patterns that differ in their constants alone, each as indexes into `values`. They can trade terms. */
  readonly twins: readonly (readonly (readonly number[])[])[];
}

/** A shape, with where its places are in its text. */
export interface PlacedShape extends Shape {
  readonly places: readonly ConstantPlace[];
  readonly valuePlaces: readonly ValuePlace[];
  /** What the offsets in the nodes refer to. */
  readonly text: string;
  readonly blocks: ReadonlySet<BasicGraphPattern>;
}

/** Gives the shape of any text of one template, from the values of its fillers. */
export type ShapeMaker = (fillers: readonly (Argument | undefined)[]) => Shape;

/** Stands in a key for a value. It has the number of a filler, and the commas that go if there is no page. */
const HOLE = /\0(,?)(\d+)(,?)\0/g;

function writtenValue(role: Role, value: Argument): string {
  if (typeof value === 'string') return value;
  if ('length' in value) return role === 'members' ? value.join() : `[${value.map((row) => `[${row.join()}]`).join()}]`;
  const counts = (['limit', 'offset'] as const).flatMap((name) =>
    value[name] === undefined ? [] : `${name}:${JSON.stringify(value[name])},`,
  );
  return `limitOffset:{${counts.join('')}subType:"limitOffset",type:"solutionModifier"}`;
}

class ShapeWriter {
  readonly numbers = new Map<Slot, number>();
  readonly places: ConstantPlace[] = [];
  /** The number of the filler at each of `places`, if there is one. */
  readonly placeHoles: (number | undefined)[] = [];
  /** The variables of each VALUES, by the number of its filler. */
  readonly columns = new Map<number, Variable[]>();
  readonly twins: number[][][] = [];
  readonly blocks = new Set<BasicGraphPattern>();
  private depth = 0;

  constructor(
    private readonly prologue: Prologue,
    private readonly holes: ReadonlyMap<object, number>,
  ) {}

  write(value: unknown): string {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    checkWalkDepth(++this.depth);
    const written = this.writeNode(value);
    this.depth--;
    return written;
  }

  private writeNode(value: object): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.write(item)).join()}]`;
    const node = value as AnyNode;
    const hole = this.holes.get(value);
    if (node.type === 'term' && hole !== undefined) return `\0${hole}\0`;
    if (node.type === 'term') return this.numbered(this.prologue.slotOf(value as TermNode));
    if (node.subType === 'bgp') return this.block(node.triples as BasicGraphPattern);
    if (node.subType === 'values') return this.values(value as PatternValues);
    // In this order the selected variables get their numbers before WHERE, and so tell its triple patterns apart.
    const names = meaningfulFields(node);
    const fields = names.map((name, at) => {
      const page = name === 'limitOffset' ? this.holes.get(node[name] as object) : undefined;
      if (page !== undefined) return `\0${at > 0 ? ',' : ''}${page}${at === 0 && names.length > 1 ? ',' : ''}\0`;
      const isFirst = at === 0 || (at === 1 && this.holes.has(node[names[0]] as object) && names[0] === 'limitOffset');
      const isList = name === 'args' && hole !== undefined;
      const written = isList ? `[${this.write((node.args as unknown[])[0])},\0${hole}\0]` : this.field(node, name);
      return `${isFirst ? '' : ','}${name}:${written}`;
    });
    return `{${fields.join('')}}`;
  }

  private field(node: AnyNode, name: string): string {
    if (name === 'operator' || name === 'aggregation') {
      const keyword = String(node[name]).toLowerCase();
      return this.write(keyword === 'iri' || keyword === 'uri' ? [keyword, this.prologue.base] : keyword);
    }
    if (namesGraph(node, name)) return this.named(node[name] as TermNode, 'graph');
    if (name !== 'variables' || node.subType !== 'describe') return this.write(node[name]);
    return `[${(node[name] as TermNode[]).map((item) => this.named(item, 'resource')).join()}]`;
  }

  private named(node: TermNode, role: 'graph' | 'resource'): string {
    if (node.subType !== 'namedNode') return this.write(node);
    this.places.push({ term: this.prologue.slotOf(node), node, role });
    this.placeHoles.push(this.holes.get(node));
    return CONSTANT;
  }

  private numbered(slot: Slot): string {
    if (!isVariable(slot) && !isBlank(slot)) return slot;
    if (!this.numbers.has(slot)) this.numbers.set(slot, this.numbers.size);
    return `${slot[0]}${this.numbers.get(slot)}`;
  }

  private values(node: PatternValues): string {
    const hole = this.holes.get(node);
    if (hole === undefined) return `values${this.write([node.variables, rowsOf(node)])}`;
    this.columns.set(
      hole,
      node.variables.map((variable) => this.prologue.slotOf(variable)),
    );
    return `values[${this.write(node.variables)},\0${hole}\0]`;
  }

  private end(node: GraphNode): Slot {
    return node.subType === 'namedNode' || node.subType === 'literal' ? CONSTANT : this.prologue.slotOf(node);
  }

  private block(block: BasicGraphPattern): string {
    // In CONSTRUCT WHERE, one block is both the template and the pattern.
    if (this.blocks.has(block)) return 'again';
    this.blocks.add(block);
    const alike = new Map<string, { atom: Atom; triples: TripleNesting[] }>();
    for (const triple of triplesOf(block)) {
      const { subject, predicate, object } = triple;
      const verb = predicate.type === 'term' ? this.prologue.slotOf(predicate) : this.write(predicate);
      // The rdf:nil that ends a collection is written nowhere, so no parameter could take its place.
      const isImplied = spanOf(object).start === undefined;
      const atom: Atom = [this.end(subject), verb, isImplied ? this.prologue.slotOf(object) : this.end(object)];
      const entry = alike.get(atom.join(' ')) ?? { atom, triples: [] };
      entry.triples.push(triple);
      alike.set(atom.join(' '), entry);
    }
    const entries = [...alike.values()];
    const written = this.order(entries.map(({ atom }) => atom)).map((index) => {
      const { atom, triples } = entries[index];
      const places = triples.map((triple) => this.addPlaces(triple, atom));
      if (places.length > 1) this.twins.push(places);
      return `${triples.length} ${atom.map((slot) => this.numbered(slot)).join(' ')}`;
    });
    return `bgp[${written.join()}]`;
  }

  private addPlaces(triple: TripleNesting, [subject, verb, object]: Atom): number[] {
    const property = triple.predicate.subType === 'namedNode' ? verb : undefined;
    return (['subject', 'object'] as const).flatMap((role) => {
      if ((role === 'subject' ? subject : object) !== CONSTANT) return [];
      this.placeHoles.push(this.holes.get(triple[role]));
      return [this.places.push({ term: this.prologue.slotOf(triple[role]), node: triple, property, role }) - 1];
    });
  }

  private order(written: readonly Atom[]): readonly number[] {
    if (written.length < 2 || written.length > MAX_TRIPLES_ORDERED) return [...written.keys()];
    const asVariable = (slot: Slot): Slot => (isBlank(slot) ? `?${slot}` : slot);
    const atoms = written.map(([subject, verb, object]): Atom => [asVariable(subject), verb, asVariable(object)]);
    const terms = new TermCodes();
    for (const slot of atoms.flat().sort()) if (!isVariable(slot)) terms.codeOf(slot);
    const flags = variablesOf(atoms).map((name) => (name.startsWith('?_:') ? 0 : (this.numbers.get(name) ?? -1) + 2));
    return canonicalOrder({ ...terms.encode({ head: [], atoms, nonLiteral: [] }), flags }).order;
  }
}

/** A column with UNDEF in it asks other things of the views, so that tells templates apart. */
function markOf(filler: Filler): string {
  if (filler.kind !== 'rows') return filler.kind;
  return `rows ${(filler.rows[0] ?? []).flatMap((_, column) => (filler.rows.some((row) => row[column] === null) ? column : []))}`;
}

/** In a function of its own, so that what it gives holds on to no syntax tree. */
function shapeMaker(
  common: Omit<Shape, 'key' | 'values'>,
  written: string,
  roles: readonly Role[],
  sources: readonly { readonly hole: number | undefined; readonly otherwise: Argument }[],
): ShapeMaker {
  return (fillers) => ({
    ...common,
    key: written.replace(
      HOLE,
      (_, before, hole, after) => before + writtenValue(roles[hole], fillers[hole] as Argument) + after,
    ),
    values: sources.map(({ hole, otherwise }) => (hole === undefined ? otherwise : (fillers[hole] as Argument))),
  });
}

/** Throws `InputError`. It does not check that the query can be answered. */
export function readShape(parsed: ParsedTemplate, baseIri?: string): { placed: PlacedShape; maker: ShapeMaker } {
  const { syntax, fillers, template, holes } = parsed;
  const { text, node } = syntax;
  const writer = new ShapeWriter(new Prologue(text, node.context, baseIri), holes);
  const written = writer.write(node);
  const { places, placeHoles, columns, twins, blocks } = writer;

  const { limitOffset } = node.solutionModifiers;
  const ownPage = node.subType === 'select' ? [limitOffset && holes.get(limitOffset)] : [];
  const templateKey = written.replace(HOLE, (_, before, hole, after) =>
    ownPage.includes(Number(hole)) ? '' : `${before}\0${markOf(fillers[hole])}${after}`,
  );
  const valueHoles = [...new Set([...ownPage, ...Array.from(written.matchAll(HOLE), (found) => Number(found[2]))])];
  const valuePlaces = valueHoles.map((hole): ValuePlace => {
    if (hole === undefined) return { role: 'page', isOwnPage: true };
    const role = template.roles[hole] as ValuePlace['role'];
    return { role, filler: fillers[hole], isOwnPage: ownPage.includes(hole), variables: columns.get(hole) };
  });
  const maker = shapeMaker(
    { templateKey, variables: [...writer.numbers.keys()].filter(isVariable), twins },
    written,
    template.roles,
    [
      ...places.map(({ term }, at) => ({ hole: placeHoles[at], otherwise: term })),
      ...valueHoles.map((hole) => ({ hole, otherwise: {} })),
    ],
  );
  return { placed: { ...maker(template.valuesOf(fillers)), places, valuePlaces, blocks, text: text.expanded }, maker };
}

/** `readShape` for one text. */
export function shapeOf(sparql: string, baseIri?: string, limits: QueryLimits = READ_CEILINGS): PlacedShape {
  const syntax = readSyntax(sparql, limits);
  return readShape(parseTemplate(syntax, scan(syntax.text.expanded).fillers, baseIri), baseIri).placed;
}

/** For each place, the shape's own place that belongs there, once its twins agree best with another query of its template. */
export function alignment({ values, twins }: Shape, others: readonly unknown[]): number[] {
  const aligned = [...values.keys()];
  for (const triples of twins) {
    const left = new Set(triples);
    const equals = triples.map((target) => {
      const equal = [...left].find((own) => own.every((place, at) => values[place] === others[target[at]]));
      if (equal) left.delete(equal);
      return equal;
    });
    const rest = [...left];
    for (const [turn, target] of triples.entries()) {
      for (const [at, place] of (equals[turn] ?? rest.shift() ?? []).entries()) aligned[target[at]] = place;
    }
  }
  return aligned;
}
