import type * as RDF from '@rdfjs/types';
import type { ParameterValue } from '../engine/parameters.js';
import type { Row } from '../engine/results/answer.js';
import type { AnswerOptions } from '../engine/view-set.js';
import type { Page, QueryForm } from '../query/algebra/algebra.js';

/** What `viewsmith types` writes of one query. Each set of names is a union of strings, or `never`. */
export interface QueryDescription {
  readonly form: QueryForm;
  readonly parameters: string;
  /** Those of the parameters that take an array. */
  readonly lists?: string;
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

type ListsOf<Query extends QueryDescription> = string extends Query['parameters']
  ? string
  : Query extends { readonly lists: infer Names }
    ? Names
    : never;

export type ParametersOf<Query extends QueryDescription> = [Query['parameters']] extends [never]
  ? Readonly<Record<string, never>>
  : {
      readonly [Name in Query['parameters']]:
        | ParameterValue
        | (Name extends ListsOf<Query> ? readonly ParameterValue[] : never);
    };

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

export type PagedArguments<Query extends QueryDescription> =
  NeedsParameters<Query> extends true
    ? [parameters: ParametersOf<Query>, page?: Page]
    : [parameters?: ParametersOf<Query>, page?: Page];

export type AnswerArguments<Query extends QueryDescription> =
  NeedsParameters<Query> extends true
    ? [options: Omit<AnswerOptions, 'parameters'> & { readonly parameters: ParametersOf<Query> }]
    : [options?: Omit<AnswerOptions, 'parameters'> & { readonly parameters?: ParametersOf<Query> }];
