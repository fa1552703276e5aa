import { InputError } from '../../rdf/input-error.js';

const MAX_STRING_LENGTH = 10_000_000;

export function pastLimit(what: string, limit: number, unit: string): InputError {
  return new InputError('LIMIT_EXCEEDED', `${what} more than the limit of ${limit.toLocaleString('en-US')} ${unit}.`);
}

/** Called before a string of that length is made. */
export function checkLength(length: number): void {
  if (length > MAX_STRING_LENGTH) throw pastLimit('A computed string would have', MAX_STRING_LENGTH, 'characters');
}
