import { InputError } from '../../rdf/input-error.js';

/** Servers refuse a request line or a header long before this. */
const MAX_CHARACTERS = 16_384;

/** For a URL or a credential, which are searched for what to hide, and stored. */
export function checkLength(what: string, text: string): void {
  if (text.length <= MAX_CHARACTERS) return;
  throw new InputError('LIMIT_EXCEEDED', `${what} is longer than ${MAX_CHARACTERS.toLocaleString('en')} characters.`);
}
