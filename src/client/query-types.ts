import type * as RDF from '@rdfjs/types';
import type { QueryParameters } from '../engine/parameters.js';
import type { Row } from '../engine/results/answer.js';
import type { AnswerOptions } from '../engine/view-set.js';
import type { QueryForm } from '../query/algebra/algebra.js';

/** What `viewsmith types` writes of one query. Each set of names is a union of strings, or `never`. */
export interface QueryDescription {
  readonly form: QueryForm;
  readonly parameters: string;
  /** Those that every row binds. */
  readonly columns: string;
  readonly optionalColumns: string;
}

/** A bound that an interface can meet, which one with an index signature is not. */
export type Described<Queries> = Record<keyof Queries, QueryDescription>;

/** Without a description, any name compiles. */
export type AnyQueries = Record<string, QueryDescription>;

export type QueryName<Queries extends Described<Queries>, Form extends QueryForm = QueryForm> = {
  [Name in keyof Queries & string]: [Form & Queries[Name]['form']] extends [never] ? never : Name;
}[keyof Queries & string];

export type ParametersOf<Query extends QueryDescription> = [Query['parameters']] extends [never]
  ? Readonly<Record<string, never>>
  : Readonly<Record<Query['parameters'], QueryParameters[string]>>;

export type RowOf<Query extends QueryDescription> = string extends Query['columns']
  ? Row
  : Record<Query['columns'], RDF.Term> & Partial<Record<Query['optionalColumns'], RDF.Term>>;

type NeedsParameters<Query extends QueryDescription> = string extends Query['parameters']
  ? false
  : [Query['parameters']] extends [never]
    ? false
    : true;

export type ParameterArguments<Query extends QueryDescription> =
  NeedsParameters<Query> extends true ? [parameters: ParametersOf<Query>] : [parameters?: ParametersOf<Query>];

export type AnswerArguments<Query extends QueryDescription> =
  NeedsParameters<Query> extends true
    ? [options: Omit<AnswerOptions, 'parameters'> & { readonly parameters: ParametersOf<Query> }]
    : [options?: Omit<AnswerOptions, 'parameters'> & { readonly parameters?: ParametersOf<Query> }];
