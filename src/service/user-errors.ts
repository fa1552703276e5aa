import { escapeIri, excerpt } from '../rdf/escapes.js';
import { InputError, type InputErrorCode, type Place } from '../rdf/input-error.js';
import { hasScheme } from '../rdf/term.js';

export interface UserError extends Place {
  readonly code: InputErrorCode;
  readonly message: string;
  /** Into the input, such as `['queries', '3', 'sparql']`. */
  readonly path: readonly string[];
}

/** What a mutation gives: a value and no errors, or every mistake in the input, with nothing changed. */
export interface Payload<Value> {
  readonly value: Value | null;
  readonly userErrors: readonly UserError[];
}

type Path = readonly (string | number)[];

const MAX_NAME_LENGTH = 200;

/** Why a text cannot be a name, or null if it can. */
export function nameFault(name: string): string | null {
  if (name.trim() === '') return 'A name cannot be empty.';
  if (name.length > MAX_NAME_LENGTH) return `A name has at most ${MAX_NAME_LENGTH} characters, not ${name.length}.`;
  if (/[\p{Cc}\p{Cs}]/u.test(name)) return 'A name cannot hold control characters or unpaired surrogates.';
  if (name !== name.trim()) return 'A name cannot start or end with a space.';
  return null;
}

export function unknownId(what: string): InputError {
  return new InputError('NOT_FOUND', `There is no ${what} with this id.`);
}

export function accepted<Value>(value: Value): Payload<Value> {
  return { value, userErrors: [] };
}

/** Collects the mistakes of one input. */
export class Mistakes {
  private readonly userErrors: UserError[] = [];

  get found(): boolean {
    return this.userErrors.length > 0;
  }

  add(code: InputErrorCode, path: Path, message: string, place: Place = {}): this {
    this.userErrors.push({ code, message, path: path.map(String), ...place });
    return this;
  }

  /** Takes over the mistakes of a part of the input, and gives its value. */
  include<Value>({ value, userErrors }: Payload<Value>): Value | null {
    for (const error of userErrors) this.userErrors.push(error);
    return value;
  }

  addMissing(field: string, what: string): this {
    const { code, message } = unknownId(what);
    return this.add(code, [field], message);
  }

  checkName(path: Path, name: string): void {
    const fault = nameFault(name);
    if (fault) this.add('INVALID_VALUE', path, fault);
  }

  /** Whether it is absent or fit for use. */
  checkBaseIri(path: Path, iri: string | null | undefined): boolean {
    if (iri == null || (hasScheme(iri) && escapeIri(iri) === iri)) return true;
    this.add('INVALID_VALUE', path, `A base must be an absolute IRI, not ${excerpt(iri)}.`);
    return false;
  }

  /** Notes an `InputError` of `read` as a mistake at the path, and then gives null. */
  async attempt<Value>(path: Path, read: () => Value | Promise<Value>): Promise<Value | null> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error.code, path, error.message, error.place);
      return null;
    }
  }

  refusal(): Payload<never> {
    return { value: null, userErrors: this.userErrors };
  }
}
