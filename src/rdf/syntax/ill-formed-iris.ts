import { escapeIri, excerpt } from '../escapes.js';
import { InputError } from '../input-error.js';
import { checkIri, hasScheme } from '../term.js';
import type { ReadWarning } from '../warning.js';

const MAX_COUNTED = 1000;
const SUSPECT = /[^!#$&-;=?-Z_a-z~\u00A0-\uFFFF]|#[^#]*#/;
const IP_LITERAL = /^([^:]+:\/\/(?:[^/?#@[\]]*@)?)\[[\w:.]+\]/;

/** What RFC 3987 has against the characters of an IRI. */
function faultOf(value: string): string | undefined {
  if (!SUSPECT.test(value)) return undefined;
  if (escapeIri(value) !== value || /\p{Cc}/u.test(value)) return 'a space, a control character or one of <>"{}|^`\\';
  if (/%(?![0-9A-Fa-f]{2})/.test(value)) return "a '%' without two hexadecimal digits";
  if (value.indexOf('#') !== value.lastIndexOf('#')) return "a second '#'";
  return /[[\]]/.test(value.replace(IP_LITERAL, '$1')) ? 'a square bracket outside its host' : undefined;
}

/** Judges the IRIs of one data file. A relative IRI is never let through. */
export class IllFormedIris {
  private readonly seen = new Set<string>();

  constructor(private readonly allowed: boolean) {}

  check(value: string): string {
    if (!hasScheme(value)) return checkIri(value);
    const fault = faultOf(value);
    if (fault && !this.allowed) {
      const remedy = "pass --allow-ill-formed-iris, or add ?illFormedIris=allow to the upload's URL";
      const message = `The IRI ${excerpt(value)} is ill-formed: it holds ${fault}. To load it as it is, ${remedy}.`;
      throw new InputError('SYNTAX', message);
    }
    // The copy lets go of the piece of the file that the value is cut from.
    if (fault && this.seen.size <= MAX_COUNTED) this.seen.add(structuredClone(value));
    return value;
  }

  warning(): ReadWarning | undefined {
    const [first] = this.seen;
    if (first === undefined) return undefined;
    const count = this.seen.size > MAX_COUNTED ? `More than ${MAX_COUNTED}` : this.seen.size;
    const loaded = count === 1 ? '1 ill-formed IRI was' : `${count} ill-formed IRIs were`;
    const message = `${loaded} let through. The first is ${excerpt(first)}, which holds ${faultOf(first)}.`;
    return { code: 'ILL_FORMED_IRI', message };
  }
}
