import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import type { CastTarget } from '../../query/algebra/expression.js';
import { literal } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import { NAME_CHARACTER, NAME_START_CHARACTER } from './character-classes.js';
import { determines, MOMENT_TYPES, type MomentType, momentAs } from './date-time.js';
import { truncateDecimal } from './decimal.js';
import { DURATION_TYPES, type DurationType, durationAs } from './duration.js';
import { exact, floating, integer, isExact, type Numeric, toDecimal, toNumber } from './numeric.js';
import { checkLength } from './run-state.js';
import { collapseSpace } from './strings.js';
import {
  canonicalForm,
  effectiveBoolean,
  isDuration,
  isMoment,
  isNumeric,
  isSimple,
  parseValue,
  parseXsd,
  textValue,
  truthValue,
  type Value,
  xsdNameOf,
} from './value.js';

/** Undefined is an error. */
type Cast = (value: Value) => Value | undefined;

const NAME = new RegExp(`^${NAME_START_CHARACTER}${NAME_CHARACTER}*$`, 'u');
const NAME_TOKEN = new RegExp(`^${NAME_CHARACTER}+$`, 'u');
const HEXADECIMAL = /^[\da-fA-F]*$/;
const BASE_64 = /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;

function isNameWithoutColon(text: string): boolean {
  return NAME.test(text) && !text.includes(':');
}

/** The types derived from xsd:string, each with the test of its texts. */
const STRING_TYPES = new Map<string, (text: string) => boolean>([
  ['normalizedString', () => true],
  ['token', () => true],
  ['language', (text) => text.split('-').every((part, at) => (at ? /^[a-z\d]{1,8}$/i : /^[a-z]{1,8}$/i).test(part))],
  ['NMTOKEN', (text) => NAME_TOKEN.test(text)],
  ['Name', (text) => NAME.test(text)],
  ['NCName', isNameWithoutColon],
  ['ID', isNameWithoutColon],
  ['IDREF', isNameWithoutColon],
  ['ENTITY', isNameWithoutColon],
]);

/** For a type that computed values do not have by themselves, such as xsd:int. */
function typed(lexical: string, name: string): Value {
  return parseValue(literal(lexical, { datatype: XSD + name }));
}

function opaqueType(value: Value): string {
  return value.type === 'opaque' ? xsdNameOf(value.term) : '';
}

/** The text that a cast reads from a string. Undefined for a value of another type. */
function sourceText(value: Value): string | undefined {
  return isSimple(value) || STRING_TYPES.has(opaqueType(value)) ? collapseSpace(canonicalForm(value)) : undefined;
}

/** A string is read as a lexical form of the target, and any other value is converted. */
function parsing(target: string, convert: Cast): Cast {
  return (value) => {
    const text = sourceText(value);
    return text === undefined ? convert(value) : parseXsd(target, text);
  };
}

function toNumeric(target: Numeric['type']): Cast {
  return parsing(target, (value) => {
    // Like Jena, this reads a year as an integer, which XPath does not.
    if (value.type === 'gYear' && target === 'integer') return integer(value.year);
    const number = value.type === 'boolean' ? integer(Number(value.truth)) : value;
    if (!isNumeric(number)) return undefined;
    if (target === 'float' || target === 'double') return floating(target, toNumber(number));
    const decimal = toDecimal(number);
    if (!decimal || target === 'decimal') return decimal && exact(target, decimal);
    return isExact(number) ? exact(target, truncateDecimal(number)) : integer(Math.trunc(number.number));
  });
}

function toMoment(target: MomentType): Cast {
  const sources = MOMENT_TYPES.filter((source) => determines(source, target));
  return parsing(target, (value) =>
    isMoment(value) && sources.includes(value.type) ? momentAs(target, value) : undefined,
  );
}

function toDuration(target: DurationType): Cast {
  return parsing(target, (value) => (isDuration(value) ? durationAs(target, value.months, value.seconds) : undefined));
}

/** For a type that allows some of the values of another: xsd:byte is cast as xsd:integer, and must then fit. */
function restricted(target: string, toBase: Cast): Cast {
  return (value) => {
    const base = toBase(value);
    const result = base && typed(canonicalForm(base), target);
    return result?.type === 'opaque' ? undefined : result;
  };
}

function toStringType(target: string, fits: (text: string) => boolean): Cast {
  return (value) => {
    if (value.type === 'blank') return undefined;
    const form = canonicalForm(value);
    const text = target === 'normalizedString' ? form.replace(/[\t\r\n]/g, ' ') : collapseSpace(form);
    return fits(text) ? typed(text, target) : undefined;
  };
}

function toAnyUri(value: Value): Value | undefined {
  const text = value.type === 'iri' || opaqueType(value) === 'anyURI' ? canonicalForm(value) : sourceText(value);
  return text === undefined ? undefined : typed(text, 'anyURI');
}

function decodeBinary(encoding: string, text: string): Uint8Array | undefined {
  if (encoding === 'hexBinary') return text.length % 2 === 0 && HEXADECIMAL.test(text) ? hexToBytes(text) : undefined;
  const packed = text.replaceAll(' ', '');
  if (encoding !== 'base64Binary' || packed.length % 4 !== 0 || !BASE_64.test(packed)) return undefined;
  return Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
}

function toBinary(target: 'hexBinary' | 'base64Binary'): Cast {
  return (value) => {
    const text = sourceText(value);
    const bytes = decodeBinary(text === undefined ? opaqueType(value) : target, text ?? canonicalForm(value));
    if (!bytes) return undefined;
    if (target === 'base64Binary')
      return typed(btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')), target);
    checkLength(2 * bytes.length);
    return typed(bytesToHex(bytes).toUpperCase(), target);
  };
}

function isAmong<Name extends string>(names: readonly Name[], name: string): name is Name {
  return (names as readonly string[]).includes(name);
}

/** Section 17.5, and the other types as XPath Functions 3.1, Section 19, casts them. */
export function castTo(target: CastTarget): Cast {
  if (isAmong(MOMENT_TYPES, target)) return toMoment(target);
  if (isAmong(DURATION_TYPES, target)) return toDuration(target);
  switch (target) {
    case 'string':
      return (value) => (value.type === 'blank' ? undefined : textValue(canonicalForm(value)));
    case 'boolean':
      return parsing(target, (value) =>
        value.type === 'boolean' || isNumeric(value) ? truthValue(effectiveBoolean(value)) : undefined,
      );
    case 'integer':
    case 'decimal':
    case 'float':
    case 'double':
      return toNumeric(target);
    case 'dateTimeStamp':
      return restricted(target, toMoment('dateTime'));
    case 'anyURI':
      return toAnyUri;
    case 'hexBinary':
    case 'base64Binary':
      return toBinary(target);
    default: {
      const fits = STRING_TYPES.get(target);
      return fits ? toStringType(target, fits) : restricted(target, toNumeric('integer'));
    }
  }
}
