import type * as RDF from '@rdfjs/types';
import type { Argument, Arguments, Page } from '../query/algebra/algebra.js';
import { memberParameters } from '../query/algebra/lists.js';
import type { Variable } from '../query/conjunctive.js';
import type { QueryRewriting } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { fromRdfJs, literal, parseTerm, type Term } from '../rdf/term.js';
import { XSD } from '../rdf/vocabulary.js';
import { bareName } from './results/answer.js';

/** An RDF/JS term, a term in N-Triples syntax, or a value that is a literal of its own XSD type. */
export type ParameterValue = RDF.Term | string | number | bigint | boolean | Date;

/** Values by parameter name, without question marks. Only a list takes an array. */
export type QueryParameters = Readonly<Record<string, ParameterValue | readonly ParameterValue[]>>;

/** What a caller has to give a query. */
export interface Signature {
  readonly parameters: readonly Variable[];
  /** Those of the parameters that take any number of terms. */
  readonly lists: readonly Variable[];
}

export const NO_ARGUMENTS: Arguments = new Map();

export function signatureOf(query: QueryRewriting): Signature {
  const { parameters, lists = [], patterns } = query;
  const inPatterns = patterns.flatMap(({ variables }) => variables);
  return { parameters: [...parameters, ...lists], lists: [...memberParameters(query, inPatterns), ...lists] };
}

function listed(names: readonly string[], conjunction: string): string {
  return names.map((name) => JSON.stringify(name)).join(` ${conjunction} `);
}

function typed(value: string, type: string): Term {
  return literal(value, { datatype: XSD + type });
}

/** The term that SPARQL reads where the number is written as JavaScript writes it: `7`, `1.5` or `1e+21`. */
function numberTerm(value: number): Term {
  const text = String(value).replace('Infinity', 'INF');
  return typed(text, /^-?\d+$/.test(text) ? 'integer' : /^-?\d+\.\d+$/.test(text) ? 'decimal' : 'double');
}

function termOf(value: ParameterValue): Term {
  if (typeof value === 'string') return parseTerm(value);
  if (typeof value === 'number') return numberTerm(value);
  if (typeof value === 'bigint') return typed(String(value), 'integer');
  if (typeof value === 'boolean') return typed(String(value), 'boolean');
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new InputError('INVALID_VALUE', 'The date is not valid.');
    return typed(
      value
        .toISOString()
        .replace('.000Z', 'Z')
        .replace(/^\+?(-?)0*(?=\d{4,}-)/, '$1'),
      'dateTime',
    );
  }
  // A caller in plain JavaScript may pass anything.
  if (typeof value?.value !== 'string') throw new InputError('INVALID_VALUE', 'Expected an RDF/JS term.');
  return fromRdfJs(value);
}

function argumentOf(name: string, value: QueryParameters[string], isList: boolean): Argument {
  if (!isList && Array.isArray(value)) {
    throw new InputError(
      'INVALID_VALUE',
      `The parameter ${JSON.stringify(name)} is given twice or as a list. It takes one term.`,
    );
  }
  try {
    if (isList) return Array.from(Array.isArray(value) ? value : [value], (member) => [termOf(member)]);
    return termOf(value as ParameterValue);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError('INVALID_VALUE', `The parameter ${JSON.stringify(name)} has no valid value. ${error.message}`);
  }
}

/** From pairs, in which a name may have its "?". The values of a name that stands more than once make a list. */
export function parametersByName(
  pairs: readonly { readonly name: string; readonly value: string | readonly string[] }[],
): QueryParameters {
  const values = new Map<string, string | readonly string[]>();
  for (const { name, value } of pairs) {
    const bare = name.replace(/^[?$]/, '');
    const earlier = values.get(bare);
    values.set(bare, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(values);
}

/** The value of each of a query's parameters. One that is missing, unknown or no term is refused by name. */
export function argumentsFor(query: string, { parameters, lists }: Signature, given?: QueryParameters): Arguments {
  if (!given) return parameters.length > 0 ? argumentsFor(query, { parameters, lists }, {}) : NO_ARGUMENTS;
  const names = parameters.map(bareName);
  const unknown = Object.keys(given).filter((name) => !names.includes(name));
  if (unknown.length > 0) {
    const known = names.length > 0 ? ` It has ${listed(names, 'and')}.` : '';
    throw new InputError(
      'INVALID_VALUE',
      `The query ${JSON.stringify(query)} has no parameter ${listed(unknown, 'or')}.${known}`,
    );
  }
  const missing = names.filter(
    (name) => !Object.hasOwn(given, name) || given[name] === undefined || given[name] === null,
  );
  if (missing.length > 0) {
    const what = `${missing.length > 1 ? 'parameters' : 'parameter'} ${listed(missing, 'and')}`;
    throw new InputError('INVALID_VALUE', `The query ${JSON.stringify(query)} needs a value for the ${what}.`);
  }
  const values = new Map<Variable, Argument>();
  for (const [at, variable] of parameters.entries()) {
    values.set(variable, argumentOf(names[at], given[names[at]], lists.includes(variable)));
  }
  return values;
}

/** Undefined for the whole answer. */
export function checkedPage(page: Page | undefined): Page | undefined {
  const { offset, limit } = page ?? {};
  if (offset === undefined && limit === undefined) return undefined;
  for (const [name, count] of Object.entries({ offset, limit })) {
    if (count === undefined || (Number.isSafeInteger(count) && count >= 0)) continue;
    throw new InputError('INVALID_VALUE', `A page's ${name} must be a whole number from 0 up, not ${String(count)}.`);
  }
  return { offset, limit };
}
