import { InputError } from '../rdf/input-error.js';

export function pastLimit(what: string, limit: number, unit: string): InputError {
  return new InputError('LIMIT_EXCEEDED', `${what} more than the limit of ${limit.toLocaleString('en-US')} ${unit}.`);
}
