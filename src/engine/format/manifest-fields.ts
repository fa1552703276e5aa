import { type Atom, isVariable, type Slot, type Variable } from '../../query/conjunctive.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';

/** Checks the value at a path of the manifest, and gives a copy of it. */
export type Parser<Value> = (value: unknown, path: string) => Value;

export type Fields = <Value>(name: string, parser: Parser<Value>) => Value;

export function inconsistent(path: string, fault: string): InputError {
  return new InputError('INVALID_VALUE', `The snapshot is inconsistent: ${path} ${fault}.`);
}

export function fieldsOf(value: unknown, path: string): Fields {
  if (typeof value !== 'object' || value === null) throw inconsistent(path, 'is not an object');
  return (name, parser) => parser(Reflect.get(value, name), `${path}.${name}`);
}

export function listOf<Item>(parser: Parser<Item>): Parser<Item[]> {
  return (value, path) => {
    if (!Array.isArray(value)) throw inconsistent(path, 'is not a list');
    return value.map((item, at) => parser(item, `${path}[${at}]`));
  };
}

export function indexInto(items: readonly unknown[]): Parser<number> {
  return (value, path) => {
    if (typeof value !== 'number' || !(value in items)) throw inconsistent(path, 'refers to nothing');
    return value;
  };
}

export function text(value: unknown, path: string): string {
  if (typeof value !== 'string') throw inconsistent(path, 'is not a string');
  return value;
}

export function flag(value: unknown, path: string): boolean {
  if (typeof value !== 'boolean') throw inconsistent(path, 'is not true or false');
  return value;
}

export function slot(value: unknown, path: string): Slot {
  const parsed = text(value, path);
  if (!/^[?<"_]./s.test(parsed)) throw inconsistent(path, 'is neither a variable nor a term');
  return parsed;
}

export function variable(value: unknown, path: string): Variable {
  const parsed = slot(value, path);
  if (!isVariable(parsed)) throw inconsistent(path, 'is not a variable');
  return parsed;
}

export function tupleOf<Item>(length: number, parser: Parser<Item>): Parser<Item[]> {
  return (value, path) => {
    const parsed = listOf(parser)(value, path);
    if (parsed.length !== length) throw inconsistent(path, `has ${parsed.length} entries instead of ${length}`);
    return parsed;
  };
}

export function atom(value: unknown, path: string): Atom {
  const [subject, predicate, object] = tupleOf(3, slot)(value, path);
  return [subject, predicate, object];
}

/** An atom that may have a graph. */
export function viewAtom(value: unknown, path: string): Atom {
  if (!Array.isArray(value) || value.length !== 4) return atom(value, path);
  return [...atom(value.slice(0, 3), path), slot(value[3], `${path}[3]`)];
}

export function term(value: unknown, path: string): Term {
  const parsed = slot(value, path);
  if (isVariable(parsed)) throw inconsistent(path, 'is not a term');
  return parsed;
}

export function count(value: unknown, path: string): number {
  if (!Number.isSafeInteger(value) || (value as number) < 0) throw inconsistent(path, 'is not a count');
  return value as number;
}

export function oneOf<Name extends string>(names: readonly Name[]): Parser<Name> {
  return (value, path) => {
    const name = names.find((candidate) => candidate === value);
    if (name === undefined) throw inconsistent(path, `is the unknown name ${JSON.stringify(value)}`);
    return name;
  };
}

export function optional<Value>(parser: Parser<Value>): Parser<Value | undefined> {
  return (value, path) => (value === undefined ? undefined : parser(value, path));
}
