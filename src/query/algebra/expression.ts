import type { Term } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Variable } from '../conjunctive.js';

/** An expression of SPARQL 1.1, Section 17. NOT EXISTS is `!` of `exists`. */
export type Expression =
  | { readonly type: 'variable'; readonly name: Variable }
  | { readonly type: 'constant'; readonly term: Term }
  | { readonly type: 'call'; readonly name: FunctionName; readonly args: readonly Expression[] }
  /** `index` points into a list of operations that whoever holds the expression keeps. */
  | { readonly type: 'exists'; readonly index: number };

export const AGGREGATE_NAMES = ['count', 'sum', 'avg', 'min', 'max', 'sample', 'group_concat'] as const;

export type AggregateName = (typeof AGGREGATE_NAMES)[number];

export interface Aggregate {
  readonly name: AggregateName;
  readonly distinct: boolean;
  /** Absent in `COUNT(*)`. */
  readonly expression?: Expression;
  /** Of GROUP_CONCAT; a space if absent. */
  readonly separator?: string;
}

export type Arity = readonly [least: number, most: number];

const NONE: Arity = [0, 0];
const ONE: Arity = [1, 1];
const TWO: Arity = [2, 2];
const ONE_OR_TWO: Arity = [1, 2];

export const FN = 'http://www.w3.org/2005/xpath-functions#';
export const MATH = 'http://www.w3.org/2005/xpath-functions/math#';
export const AFN = 'http://jena.apache.org/ARQ/function#';

/** XML Schema's atomic types, but for QName and NOTATION, whose values depend on the XML document around them. */
const CAST_TARGETS = [
  ...(['boolean', 'decimal', 'float', 'double', 'anyURI', 'hexBinary', 'base64Binary'] as const),
  ...(['integer', 'positiveInteger', 'negativeInteger', 'nonPositiveInteger', 'nonNegativeInteger'] as const),
  ...(['long', 'int', 'short', 'byte', 'unsignedLong', 'unsignedInt', 'unsignedShort', 'unsignedByte'] as const),
  ...(['dateTime', 'dateTimeStamp', 'date', 'time', 'gYear', 'gYearMonth', 'gMonth', 'gMonthDay', 'gDay'] as const),
  ...(['duration', 'yearMonthDuration', 'dayTimeDuration'] as const),
  ...([
    'string',
    'normalizedString',
    'token',
    'language',
    'NMTOKEN',
    'Name',
    'NCName',
    'ID',
    'IDREF',
    'ENTITY',
  ] as const),
];

export type CastTarget = (typeof CAST_TARGETS)[number];

type InNamespace<Namespace extends string, Table> = {
  [Name in keyof Table & string as `${Namespace}${Name}`]: Table[Name];
};

/** Turns a table by local name into one by IRI. */
export function inNamespace<Namespace extends string, Table extends object>(
  namespace: Namespace,
  table: Table,
): InNamespace<Namespace, Table> {
  const entries = Object.entries(table).map(([name, entry]) => [namespace + name, entry]);
  return Object.fromEntries(entries) as InNamespace<Namespace, Table>;
}

/** A table by the IRIs of the casts. */
export function forEachCast<Entry>(
  entryFor: (target: CastTarget) => Entry,
): Record<`${typeof XSD}${CastTarget}`, Entry> {
  const table = Object.fromEntries(CAST_TARGETS.map((target) => [target, entryFor(target)]));
  return inNamespace(XSD, table as Record<CastTarget, Entry>);
}

/**
 * Operators by their symbol, SPARQL's functions by their keyword in lower case, and casts and other functions by their
 * bare IRI. Snapshots hold these names, so none may change.
 * `+` and `-` with one argument are the signs. The first argument of `in` and `notin` is the value looked for.
 */
export const ARITIES = {
  '||': [2, Infinity],
  '&&': [2, Infinity],
  '!': ONE,
  '=': TWO,
  '!=': TWO,
  '<': TWO,
  '>': TWO,
  '<=': TWO,
  '>=': TWO,
  '+': ONE_OR_TWO,
  '-': ONE_OR_TWO,
  '*': TWO,
  '/': TWO,
  in: [1, Infinity],
  notin: [1, Infinity],
  bound: ONE,
  if: [3, 3],
  coalesce: [0, Infinity],
  sameterm: TWO,
  isiri: ONE,
  isuri: ONE,
  isblank: ONE,
  isliteral: ONE,
  isnumeric: ONE,
  str: ONE,
  lang: ONE,
  datatype: ONE,
  iri: ONE,
  uri: ONE,
  bnode: [0, 1],
  strdt: TWO,
  strlang: TWO,
  uuid: NONE,
  struuid: NONE,
  strlen: ONE,
  substr: [2, 3],
  ucase: ONE,
  lcase: ONE,
  strstarts: TWO,
  strends: TWO,
  contains: TWO,
  strbefore: TWO,
  strafter: TWO,
  encode_for_uri: ONE,
  concat: [0, Infinity],
  langmatches: TWO,
  regex: [2, 3],
  replace: [3, 4],
  abs: ONE,
  round: ONE,
  ceil: ONE,
  floor: ONE,
  rand: NONE,
  now: NONE,
  year: ONE,
  month: ONE,
  day: ONE,
  hours: ONE,
  minutes: ONE,
  seconds: ONE,
  timezone: ONE,
  tz: ONE,
  md5: ONE,
  sha1: ONE,
  sha256: ONE,
  sha384: ONE,
  sha512: ONE,
  ...forEachCast(() => ONE),
  ...inNamespace(FN, {
    boolean: ONE,
    concat: [0, Infinity],
    compare: TWO,
    translate: [3, 3],
    'normalize-space': ONE,
    'normalize-unicode': ONE_OR_TWO,
    round: ONE_OR_TWO,
    'round-half-to-even': ONE_OR_TWO,
    'numeric-mod': TWO,
    'numeric-integer-divide': TWO,
    dateTime: TWO,
    'adjust-dateTime-to-timezone': ONE_OR_TWO,
    'adjust-date-to-timezone': ONE_OR_TWO,
    'adjust-time-to-timezone': ONE_OR_TWO,
    'years-from-duration': ONE,
    'months-from-duration': ONE,
    'days-from-duration': ONE,
    'hours-from-duration': ONE,
    'minutes-from-duration': ONE,
    'seconds-from-duration': ONE,
  } as const),
  ...inNamespace(MATH, {
    pi: NONE,
    exp: ONE,
    exp10: ONE,
    log: ONE,
    log10: ONE,
    pow: TWO,
    sqrt: ONE,
    sin: ONE,
    cos: ONE,
    tan: ONE,
    asin: ONE,
    acos: ONE,
    atan: ONE,
    atan2: TWO,
  }),
  ...inNamespace(AFN, {
    namespace: ONE,
    localname: ONE,
    substr: [2, 3],
    strjoin: [1, Infinity],
    sha1sum: ONE,
    min: TWO,
    max: TWO,
    e: NONE,
  } as const),
} as const satisfies Record<string, Arity>;

export type FunctionName = keyof typeof ARITIES;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(ARITIES, name);
}

/** Each variable once, in order of appearance. Those inside an `exists` belong to its operation and are left out. */
export function variablesIn(expression: Expression): Variable[] {
  if (expression.type === 'variable') return [expression.name];
  return expression.type === 'call' ? [...new Set(expression.args.flatMap(variablesIn))] : [];
}
