import type * as RDF from '@rdfjs/types';
import { InputError } from '../rdf/input-error.js';
import { fromRdfJs, parseTerm, type Term } from '../rdf/term.js';

/** Values by parameter name, without question marks: RDF/JS terms, or terms in N-Triples syntax. */
export type QueryParameters = Readonly<Record<string, RDF.Term | string>>;

function listed(names: readonly string[], conjunction: string): string {
  return names.map((name) => JSON.stringify(name)).join(` ${conjunction} `);
}

function termOf(name: string, value: RDF.Term | string): Term {
  try {
    if (typeof value === 'string') return parseTerm(value);
    // A caller in plain JavaScript may pass anything.
    if (typeof value.value !== 'string') throw new InputError('INVALID_VALUE', 'Expected an RDF/JS term.');
    return fromRdfJs(value);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError('INVALID_VALUE', `The parameter ${JSON.stringify(name)} has no valid value. ${error.message}`);
  }
}

/** From a list, in which a name may have its "?" and must not stand twice. */
export function parametersByName(list: readonly { readonly name: string; readonly value: string }[]): QueryParameters {
  const values = new Map<string, string>();
  for (const { name, value } of list) {
    const bare = name.replace(/^[?$]/, '');
    if (values.has(bare))
      throw new InputError('INVALID_VALUE', `The parameter ${JSON.stringify(bare)} is given twice.`);
    values.set(bare, value);
  }
  return Object.fromEntries(values);
}

/** The value of each of a query's parameters. One that is missing, unknown or no term is refused by name. */
export function parameterValues(query: string, names: readonly string[], given: QueryParameters): Term[] {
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
  return names.map((name) => termOf(name, given[name]));
}
