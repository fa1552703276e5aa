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

/**
 * Operators by their symbol, functions by their keyword in lower case, and casts by their bare IRI.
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
  '+': [1, 2],
  '-': [1, 2],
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
  [`${XSD}boolean` as const]: ONE,
  [`${XSD}integer` as const]: ONE,
  [`${XSD}decimal` as const]: ONE,
  [`${XSD}float` as const]: ONE,
  [`${XSD}double` as const]: ONE,
  [`${XSD}string` as const]: ONE,
  [`${XSD}dateTime` as const]: ONE,
  [`${XSD}date` as const]: ONE,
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
