import type { Variable } from '../../query/conjunctive.js';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { quoteName } from './quote.js';

/** PostgreSQL cuts a longer name without an error, so that two may become one. */
const MAX_NAME_BYTES = 63;
const SYSTEM_COLUMNS = ['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];

/** No variable has a `#` in its name. */
export const COUNT_COLUMN = quoteName('#count');

/** Gives back a user's name for a schema, table or column if PostgreSQL can hold it as it is. */
export function checkName(name: string, kind: string): string {
  if (name !== '' && Buffer.byteLength(name) <= MAX_NAME_BYTES && !/\p{Cc}/u.test(name)) return name;
  const rule = `It must have 1 to ${MAX_NAME_BYTES} bytes, and no control character.`;
  throw new InputError('INVALID_VALUE', `${excerpt(name)} cannot name a ${kind}. ${rule}`);
}

function numbered(name: string, index: number): string {
  const suffix = `#${index + 1}`;
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(MAX_NAME_BYTES - suffix.length));
  return name.slice(0, read) + suffix;
}

/** Quoted. A name that is too long ends in its place among its siblings, which keeps it apart from them. */
export function fittedName(name: string, index: number): string {
  return quoteName(Buffer.byteLength(name) > MAX_NAME_BYTES ? numbered(name, index) : name);
}

/** The quoted name of a view's column, which a table can have too. */
export function viewColumn(variable: Variable, index: number): string {
  const name = variable.slice(1);
  return fittedName(SYSTEM_COLUMNS.includes(name) ? numbered(name, index) : name, index);
}
