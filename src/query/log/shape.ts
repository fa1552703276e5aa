import type {
  BasicGraphPattern,
  GraphNode,
  PatternValues,
  Term as TermNode,
  TripleNesting,
} from '@traqula/rules-sparql-1-1';
import { type QueryLimits, READ_CEILINGS } from '../../rdf/read-limits.js';
import { isBlank, type Term } from '../../rdf/term.js';
import { canonicalOrder } from '../coded/canonical-order.js';
import { TermCodes } from '../coded/coded.js';
import { type Atom, isVariable, type Slot, type Variable, variablesOf } from '../conjunctive.js';
import { readSyntax } from '../parse.js';
import { type AnyNode, checkWalkDepth, meaningfulFields, rowsOf, spanOf, triplesOf } from '../syntax/nodes.js';
import { Prologue } from '../syntax/prologue.js';

/** A larger block keeps its written order, since the work of ordering it can grow steeply. */
const MAX_TRIPLES_ORDERED = 32;
const CONSTANT = '<>';

/** A constant that is a subject, an object, or what DESCRIBE names. */
export interface ConstantPlace {
  readonly term: Term;
  /** Its triple pattern, or for a resource the term itself. */
  readonly node: TripleNesting | TermNode;
  /** The property of its triple, if that is one IRI. */
  readonly property?: Term;
  readonly role: 'subject' | 'object' | 'resource';
}

/** A query apart from its spacing, prefixes, variable names, order of triple patterns, and constants in `places`. */
export interface Shape {
  /** Queries of one key are the same query if their `places` hold the same terms, once their `variables` are paired. */
  readonly key: string;
  readonly variables: readonly Variable[];
  readonly places: readonly ConstantPlace[];
  /** Sets of triple patterns that differ in their constants alone, each as indexes into `places`. They can trade terms. */
  readonly twins: readonly (readonly (readonly number[])[])[];
  /** What the offsets in the nodes refer to. */
  readonly text: string;
  readonly blocks: ReadonlySet<BasicGraphPattern>;
}

class ShapeWriter {
  readonly numbers = new Map<Slot, number>();
  readonly places: ConstantPlace[] = [];
  readonly twins: number[][][] = [];
  readonly blocks = new Set<BasicGraphPattern>();
  private depth = 0;

  constructor(private readonly prologue: Prologue) {}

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
    if (node.type === 'term') return this.numbered(this.prologue.slotOf(value as TermNode));
    if (node.subType === 'bgp') return this.block(node.triples as BasicGraphPattern);
    if (node.subType === 'values') return this.values(value as PatternValues);
    // In this order the selected variables get their numbers before WHERE, and so tell its triple patterns apart.
    const names = meaningfulFields(node);
    return `{${names.map((name) => `${name}:${this.field(node, name)}`).join()}}`;
  }

  private field(node: AnyNode, name: string): string {
    if (name === 'operator' || name === 'aggregation') {
      const keyword = String(node[name]).toLowerCase();
      return this.write(keyword === 'iri' || keyword === 'uri' ? [keyword, this.prologue.base] : keyword);
    }
    if (name !== 'variables' || node.subType !== 'describe') return this.write(node[name]);
    const described = (node[name] as TermNode[]).map((item) => {
      if (item.subType !== 'namedNode') return this.write(item);
      this.places.push({ term: this.prologue.slotOf(item), node: item, role: 'resource' });
      return CONSTANT;
    });
    return `[${described.join()}]`;
  }

  private numbered(slot: Slot): string {
    if (!isVariable(slot) && !isBlank(slot)) return slot;
    if (!this.numbers.has(slot)) this.numbers.set(slot, this.numbers.size);
    return `${slot[0]}${this.numbers.get(slot)}`;
  }

  private values(node: PatternValues): string {
    return `values${this.write([node.variables, rowsOf(node)])}`;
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
    return canonicalOrder({ codes: terms.encode({ head: [], atoms, nonLiteral: [] }).codes, flags }).order;
  }
}

/** Throws `InputError` for text that is no query. It does not check that the query can be answered. */
export function shapeOf(sparql: string, baseIri?: string, limits: QueryLimits = READ_CEILINGS): Shape {
  const { text, node } = readSyntax(sparql, limits);
  const writer = new ShapeWriter(new Prologue(text, node.context, baseIri));
  const key = writer.write(node);
  const variables = [...writer.numbers.keys()].filter(isVariable);
  const { places, twins, blocks } = writer;
  return { key, variables, places, twins, blocks, text: text.expanded };
}

/** The shape's places, with its twins in the order that agrees best with the terms of another query of the same key. */
export function alignedPlaces({ places, twins }: Shape, others: readonly Term[]): ConstantPlace[] {
  const aligned = [...places];
  for (const triples of twins) {
    const left = new Set(triples);
    const equals = triples.map((target) => {
      const equal = [...left].find((own) => own.every((place, at) => places[place].term === others[target[at]]));
      if (equal) left.delete(equal);
      return equal;
    });
    const rest = [...left];
    for (const [turn, target] of triples.entries()) {
      for (const [at, place] of (equals[turn] ?? rest.shift() ?? []).entries()) aligned[target[at]] = places[place];
    }
  }
  return aligned;
}
