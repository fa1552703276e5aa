import type { Term } from '../../rdf/term.js';
import type { Atom, Slot, Variable } from '../conjunctive.js';
import type { Aggregate, Expression } from './expression.js';

/** A basic graph pattern: a leaf of the algebra, and what the search finds views for. */
export interface Pattern {
  /** No atom twice. They need not be connected, and there may be none. Blank nodes have become variables. */
  readonly atoms: readonly Atom[];
  /** The variables of the atoms that the rest of the query uses, each once, and every parameter among them. */
  readonly head: readonly Variable[];
  /** Whether the query's answer depends on how often a row of the pattern occurs. */
  readonly bag: boolean;
  /** The variables of the head that arrive bound, as parameters or from the rows of another part of the query. */
  readonly lookedUp: readonly Variable[];
  /** Subjects, objects and graphs of the atoms in whose places the views are to hold every value, not just these. */
  readonly open?: readonly Term[];
  /** The graphs of FROM, if it is one atom in a union of that atom in each of them. OWL reasons over their merge. */
  readonly merge?: readonly Slot[];
  /** Whether it comes of unfolding OWL, and so is just one of the ways to match what was written. */
  readonly isUnfolded?: boolean;
}

export interface Aggregation {
  readonly variable: Variable;
  readonly aggregate: Aggregate;
  /** For `COUNT(DISTINCT *)`, the variables that tell rows apart. Otherwise none. */
  readonly distinctOn: readonly Variable[];
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** A path with `*`, `+` or `?`: each pair of `start` and `end` once, however many ways lead from one to the other. */
export interface Closure {
  readonly type: 'closure';
  readonly modifier: '*' | '+' | '?';
  readonly start: Slot;
  readonly end: Slot;
  /**
   * One step, which leads from `from` to `to`. The two stand nowhere else in the query. A named graph of its atoms is a
   * term, a parameter, or the variable of an `EachGraph` around it.
   */
  readonly step: Operation;
  readonly from: Variable;
  readonly to: Variable;
  /** Every node of the graph, as `from`. Absent if no path has length zero, or if `start` arrives as a node or a term. */
  readonly nodes?: Operation;
}

/**
 * `GRAPH ?name { input }` by its definition: the input's rows in each named graph in turn. Triple patterns and their
 * joins need none of this, since their atoms can hold `name` itself. A closure, MINUS or a subquery does.
 */
export interface EachGraph {
  readonly type: 'graph';
  readonly name: Variable;
  /** Each graph once, as `name`. */
  readonly names: Operation;
  /** The graph of the input's atoms. It stands nowhere else in the query, and within the input it is like a parameter. */
  readonly variable: Variable;
  readonly input: Operation;
}

/** SPARQL 1.1, Section 18.2, above the patterns. The rows of a left side are looked up in its right side. */
export type Operation =
  | { readonly type: 'pattern'; readonly index: number }
  | Closure
  | EachGraph
  | {
      readonly type: 'values';
      readonly variables: readonly Variable[];
      readonly rows: readonly ValuesRow[];
      /** Names the argument that takes the place of `rows`. It has UNDEF only in columns where they have it. */
      readonly given?: Variable;
    }
  | { readonly type: 'join'; readonly left: Operation; readonly right: Operation }
  | { readonly type: 'leftJoin'; readonly left: Operation; readonly right: Operation; readonly condition?: Expression }
  | { readonly type: 'minus'; readonly left: Operation; readonly right: Operation }
  | { readonly type: 'union'; readonly inputs: readonly Operation[] }
  | { readonly type: 'filter'; readonly condition: Expression; readonly input: Operation }
  | { readonly type: 'extend'; readonly variable: Variable; readonly expression: Expression; readonly input: Operation }
  | {
      readonly type: 'group';
      /** With none, there is one group even if there is no row. */
      readonly keys: readonly Variable[];
      readonly aggregations: readonly Aggregation[];
      readonly input: Operation;
    }
  | { readonly type: 'orderBy'; readonly keys: readonly SortKey[]; readonly input: Operation }
  | { readonly type: 'project'; readonly variables: readonly Variable[]; readonly input: Operation }
  | { readonly type: 'distinct'; readonly input: Operation }
  | {
      readonly type: 'slice';
      readonly offset: number;
      readonly limit?: number;
      /** Names the argument that takes the place of `offset` and `limit`. */
      readonly given?: Variable;
      readonly input: Operation;
    };

export type OperationOf<Type extends Operation['type']> = Extract<Operation, { type: Type }>;

/** Null is UNDEF. */
export type ValuesRow = readonly (Term | null)[];

/** As OFFSET and LIMIT. */
export interface Page {
  readonly offset?: number;
  readonly limit?: number;
}

/** What a query is given when it is asked: a term, the rows of a list, or a page. */
export type Argument = Term | readonly ValuesRow[] | Page;

export type Arguments = ReadonlyMap<Variable, Argument>;

export const QUERY_FORMS = ['SELECT', 'ASK', 'CONSTRUCT', 'DESCRIBE'] as const;

export type QueryForm = (typeof QUERY_FORMS)[number];

/** All of a query but its patterns. */
export interface Algebra {
  readonly form: QueryForm;
  /** The columns of a SELECT's answer, or the variables of the template. One that nothing binds stays unbound. */
  readonly variables: readonly Variable[];
  /** Each stands for one term, given when the query is asked, wherever it occurs. */
  readonly parameters: readonly Variable[];
  /** The further parameters that VALUES assigns. Within the query they are variables like any other. */
  readonly lists?: readonly Variable[];
  readonly root: Operation;
  /** What the `exists` expressions point to. One may point only to those before it. */
  readonly exists: readonly Operation[];
  /** The triples that CONSTRUCT and DESCRIBE make of each row. A blank node is a new one each time. */
  readonly template: readonly Atom[];
  /** What the function IRI resolves against. */
  readonly baseIri?: string;
}

/** A parsed SPARQL query, as plain JSON data. */
export interface Query extends Algebra {
  readonly patterns: readonly Pattern[];
}

export interface WorkloadQuery {
  readonly name: string;
  readonly weight: number;
  readonly query: Query;
}
