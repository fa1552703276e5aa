import type { Argument, Operation, Query } from '../query/algebra/algebra.js';
import type { Expression } from '../query/algebra/expression.js';
import { operationsOf } from '../query/algebra/lists.js';
import { conjunctsOf, expressionsOf, inputsOf } from '../query/algebra/traversal.js';
import { mix } from '../query/coded/hash.js';
import { isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import { isBlank } from '../rdf/term.js';

/** Each round lets a variable see one fact further. */
const ROUNDS = 3;

/** A constant, a list or a page as text, or the name of the argument that gives one. */
export type Value = string;

/** One thing that a query says, such as a triple pattern, a condition or a column. */
export interface Fact {
  /** A hash that is blind to the names of variables, to constants, and to the order of whatever may be reordered. */
  readonly shape: number;
  readonly values: readonly Value[];
  readonly isAtom: boolean;
}

interface Statement {
  readonly label: string;
  readonly slots: readonly Slot[];
}

export function asValue(argument: Argument): Value {
  if (typeof argument === 'string') return argument;
  return 'length' in argument ? argument.join(' ') : `${argument.offset ?? 0} ${argument.limit}`;
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

function hashOfSet(hashes: Iterable<number>): number {
  return [...new Set(hashes)].reduce((sum, hash) => (sum + mix(hash, 1)) | 0, 0);
}

/** The translation moves joins and filters down the first input of an operation, so only the others are told apart. */
class Statements {
  readonly all: Statement[] = [];
  /** Variables that BIND or AS gives a constant or a parameter. They count as that. */
  private readonly aliases = new Map<Slot, Slot>();

  constructor(private readonly query: Query) {
    for (const operation of operationsOf(query)) {
      if (operation.type !== 'extend') continue;
      const slot = this.slotOf(operation.expression);
      if (slot && this.isValue(slot)) this.aliases.set(operation.variable, slot);
    }
    const { form, root, template } = query;
    this.add(form, []);
    for (const atom of template) this.add('template', atom);
    // The outermost page is a fact of every query, so that another page of a query still has its shape.
    this.add('page', [root.type === 'slice' ? (root.given ?? asValue(root)) : asValue({})]);
    this.operation(root.type === 'slice' ? root.input : root, '');
  }

  /** A name that starts with `?#` is that of an argument, and of no variable. */
  isValue(slot: Slot): boolean {
    return isVariable(slot) ? slot.startsWith('?#') || this.query.parameters.includes(slot) : !isBlank(slot);
  }

  private slotOf(expression: Expression): Slot | undefined {
    return expression.type === 'constant'
      ? expression.term
      : expression.type === 'variable'
        ? expression.name
        : undefined;
  }

  private add(label: string, slots: readonly Slot[]): void {
    this.all.push({ label, slots: slots.map((slot) => this.aliases.get(slot) ?? slot) });
  }

  private addEach(label: string, variables: readonly Variable[]): void {
    for (const variable of variables)
      if (!this.isValue(variable) && !this.aliases.has(variable)) this.add(label, [variable]);
  }

  private operation(operation: Operation, place: string): void {
    const label = `${place} ${operation.type}`;
    switch (operation.type) {
      case 'pattern':
        for (const atom of this.query.patterns[operation.index].atoms) this.add(label, atom);
        break;
      case 'closure':
        this.add(label + operation.modifier, [operation.start, operation.from]);
        this.add(label + operation.modifier, [operation.end, operation.to]);
        return void this.operation(operation.step, place);
      case 'graph':
        this.add(label, [operation.name, operation.variable]);
        break;
      case 'values':
        this.add(label, [...operation.variables, operation.given?.replace(/^\?#?/, '?#') ?? asValue(operation.rows)]);
        break;
      case 'slice':
        this.add(label, [operation.given ?? asValue(operation)]);
        break;
      case 'project':
        this.addEach(`${label} column`, operation.variables);
        break;
      case 'extend':
        if (!this.aliases.has(operation.variable)) this.expression(label, operation.expression, [operation.variable]);
        break;
      case 'orderBy':
        for (const [at, key] of operation.keys.entries())
          this.expression(`${label} ${at} ${key.descending}`, key.expression);
        break;
      case 'group':
        this.addEach(label, operation.keys);
        for (const { variable, aggregate } of operation.aggregations) {
          const { name, distinct, separator, expression = { type: 'constant', term: '*' } } = aggregate;
          this.expression(`${label} ${name} ${distinct} ${separator}`, expression, [variable]);
        }
        break;
      case 'distinct':
        this.add(label, []);
        break;
      default:
        for (const condition of expressionsOf(operation).flatMap(conjunctsOf)) this.expression(label, condition);
    }
    for (const [at, input] of inputsOf(operation).entries()) {
      const isApart =
        operation.type === 'union' || operation.type === 'project' || (at > 0 && operation.type !== 'join');
      this.operation(input, isApart ? `${hashOf(label)} ${at}` : place);
    }
  }

  private expression(label: string, root: Expression, slots: Slot[] = []): void {
    const write = (expression: Expression): string => {
      if (expression.type === 'exists') this.operation(this.query.exists[expression.index], `${hashOf(label)} exists`);
      else if (expression.type !== 'call') slots.push(this.slotOf(expression) as Slot);
      if (expression.type !== 'call') return expression.type === 'exists' ? 'exists' : '_';
      const [sought, ...members] = expression.args;
      const listed = members.map((member) => this.slotOf(member) ?? '?');
      const isList =
        /^(not)?in$/.test(expression.name) && listed.length > 0 && listed.every((slot) => this.isValue(slot));
      if (!isList) return `${expression.name}(${expression.args.map(write)})`;
      const written = `${expression.name}(${write(sought)})`;
      slots.push(listed.find(isVariable) ?? listed.join(' '));
      return written;
    };
    this.add(`${label} ${write(root)}`, slots);
  }
}

/** By colour refinement. Queries that differ only in names, free orders and values have facts of the same shapes. */
export function factsOf(query: Query): { readonly shape: number; readonly facts: readonly Fact[] } {
  const statements = new Statements(query);
  const isName = (slot: Slot): boolean => !statements.isValue(slot);
  const isColumn = ({ label }: Statement): boolean => label.endsWith('column');
  // A column that nothing binds is empty, and changes no other.
  const used = new Set(statements.all.flatMap((statement) => (isColumn(statement) ? [] : statement.slots)));
  const kept = statements.all.filter((statement) => !isColumn(statement) || used.has(statement.slots[0]));
  const labels = kept.map(({ label }) => hashOf(label));

  let colours = new Map<Slot, number>();
  const shapesOf = (): number[] =>
    kept.map(({ slots }, at) =>
      slots.reduce((hash, slot) => mix(hash, isName(slot) ? (colours.get(slot) ?? 1) : 2), labels[at]),
    );
  for (let round = 0; round < ROUNDS; round++) {
    const seen = new Map<Slot, number[]>();
    for (const [at, shape] of shapesOf().entries()) {
      for (const [place, slot] of kept[at].slots.entries()) {
        if (isName(slot)) seen.set(slot, [...(seen.get(slot) ?? []), mix(shape, place)]);
      }
    }
    colours = new Map(Array.from(seen, ([slot, places]) => [slot, hashOfSet(places)]));
  }
  const shapes = shapesOf();
  const facts = kept.map(({ label, slots }, at) => ({
    shape: shapes[at],
    values: slots.filter((slot) => !isName(slot)),
    isAtom: label.endsWith('pattern'),
  }));
  return { shape: hashOfSet(shapes), facts };
}
