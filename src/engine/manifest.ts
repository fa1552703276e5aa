import type { Operation } from '../query/algebra.js';
import { type Atom, isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import type {
  ConjunctiveRewriting,
  PatternRewriting,
  QueryRewriting,
  ViewDefinition,
  ViewRead,
} from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';

/** What a snapshot says about itself, apart from its rows. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly views: readonly ViewDefinition[];
  readonly queries: readonly QueryRewriting[];
}

/** Checks the value at a path of the manifest, and gives a copy of it. */
type Parser<Value> = (value: unknown, path: string) => Value;

type Fields = <Value>(name: string, parser: Parser<Value>) => Value;

export function inconsistent(path: string, fault: string): InputError {
  return new InputError('INVALID_VALUE', `The snapshot is inconsistent: ${path} ${fault}.`);
}

function fieldsOf(value: unknown, path: string): Fields {
  if (typeof value !== 'object' || value === null) throw inconsistent(path, 'is not an object');
  return (name, parser) => parser(Reflect.get(value, name), `${path}.${name}`);
}

function listOf<Item>(parser: Parser<Item>): Parser<Item[]> {
  return (value, path) => {
    if (!Array.isArray(value)) throw inconsistent(path, 'is not a list');
    return value.map((item, at) => parser(item, `${path}[${at}]`));
  };
}

function indexInto(items: readonly unknown[]): Parser<number> {
  return (value, path) => {
    if (typeof value !== 'number' || !(value in items)) throw inconsistent(path, 'refers to nothing');
    return value;
  };
}

function text(value: unknown, path: string): string {
  if (typeof value !== 'string') throw inconsistent(path, 'is not a string');
  return value;
}

function flag(value: unknown, path: string): boolean {
  if (typeof value !== 'boolean') throw inconsistent(path, 'is not true or false');
  return value;
}

function slot(value: unknown, path: string): Slot {
  const parsed = text(value, path);
  if (!/^[?<"_]./s.test(parsed)) throw inconsistent(path, 'is neither a variable nor a term');
  return parsed;
}

function variable(value: unknown, path: string): Variable {
  const parsed = slot(value, path);
  if (!isVariable(parsed)) throw inconsistent(path, 'is not a variable');
  return parsed;
}

function slots(count: number): Parser<Slot[]> {
  return (value, path) => {
    const parsed = listOf(slot)(value, path);
    if (parsed.length !== count) throw inconsistent(path, `has ${parsed.length} entries instead of ${count}`);
    return parsed;
  };
}

function atom(value: unknown, path: string): Atom {
  const [subject, predicate, object] = slots(3)(value, path);
  return [subject, predicate, object];
}

function viewDefinition(value: unknown, path: string): ViewDefinition {
  const field = fieldsOf(value, path);
  return {
    name: field('name', text),
    head: field('head', listOf(variable)),
    atoms: field('atoms', listOf(atom)),
    nonLiteral: field('nonLiteral', listOf(variable)),
    counted: field('counted', flag),
  };
}

function viewRead(views: readonly ViewDefinition[]): Parser<ViewRead> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const view = field('view', indexInto(views));
    return { view, arguments: field('arguments', slots(views[view].head.length)) };
  };
}

function conjunctiveRewriting(views: readonly ViewDefinition[], width: number): Parser<ConjunctiveRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const head = field('head', slots(width));
    const reads = field('reads', listOf(viewRead(views)));
    const unbound = head.filter(isVariable).find((name) => !reads.some((read) => read.arguments.includes(name)));
    if (unbound) throw inconsistent(`${path}.head`, `holds ${JSON.stringify(unbound)}, which no read binds`);
    return { head, reads };
  };
}

function patternRewriting(views: readonly ViewDefinition[]): Parser<PatternRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const variables = field('variables', listOf(variable));
    const distinct = field('distinct', flag);
    const terms = field('terms', listOf(conjunctiveRewriting(views, variables.length)));
    if (!distinct && terms.length !== 1) throw inconsistent(path, 'keeps duplicates, so it must have exactly one term');
    return { variables, distinct, terms };
  };
}

function operation(patterns: readonly PatternRewriting[]): Parser<Operation> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const type = field('type', text);
    switch (type) {
      case 'pattern':
        return { type, index: field('index', indexInto(patterns)) };
      case 'project':
        return { type, variables: field('variables', listOf(variable)), input: field('input', operation(patterns)) };
      case 'distinct':
        return { type, input: field('input', operation(patterns)) };
      default:
        throw inconsistent(path, `is the unknown operation ${JSON.stringify(type)}`);
    }
  };
}

function queryRewriting(views: readonly ViewDefinition[]): Parser<QueryRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const patterns = field('patterns', listOf(patternRewriting(views)));
    return {
      name: field('name', text),
      variables: field('variables', listOf(variable)),
      root: field('root', operation(patterns)),
      patterns,
    };
  };
}

/** A checked copy that has the declared fields and no others. */
export function parseManifest(value: unknown): Manifest {
  const field = fieldsOf(value, 'manifest');
  const views = field('views', listOf(viewDefinition));
  const queries = field('queries', listOf(queryRewriting(views)));
  const names = new Set<string>();
  for (const { name } of queries) {
    if (names.has(name)) throw inconsistent('manifest.queries', `has ${JSON.stringify(name)} twice`);
    names.add(name);
  }
  return { name: field('name', text), version: field('version', text), views, queries };
}
