import { isVariable } from '../../query/conjunctive.js';
import type {
  ConjunctiveRewriting,
  PatternRewriting,
  QueryRewriting,
  ViewDefinition,
  ViewRead,
} from '../../query/rewriting.js';
import { parseAlgebra } from './manifest-algebra.js';
import {
  fieldsOf,
  flag,
  inconsistent,
  indexInto,
  listOf,
  optional,
  type Parser,
  slot,
  text,
  tupleOf,
  variable,
  viewAtom,
} from './manifest-fields.js';
import { type ManifestWorkload, parseManifestWorkload } from './manifest-workload.js';

/** What a snapshot says about itself, apart from its rows. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  /** Unlike the version, it never stands for other content, in any database. */
  readonly stamp?: string;
  /** ISO 8601. */
  readonly builtAt?: string;
  readonly views: readonly ViewDefinition[];
  readonly queries: readonly QueryRewriting[];
  readonly workload?: ManifestWorkload;
}

function viewDefinition(value: unknown, path: string): ViewDefinition {
  const field = fieldsOf(value, path);
  return {
    name: field('name', text),
    head: field('head', listOf(variable)),
    atoms: field('atoms', listOf(viewAtom)),
    nonLiteral: field('nonLiteral', listOf(variable)),
    counted: field('counted', flag),
  };
}

function viewRead(views: readonly ViewDefinition[]): Parser<ViewRead> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const view = field('view', indexInto(views));
    return { view, arguments: field('arguments', tupleOf(views[view].head.length, slot)) };
  };
}

function conjunctiveRewriting(views: readonly ViewDefinition[], width: number): Parser<ConjunctiveRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const head = field('head', tupleOf(width, slot));
    const reads = field('reads', listOf(viewRead(views)));
    const unbound = head.filter(isVariable).find((name) => !reads.some((read) => read.arguments.includes(name)));
    if (unbound) throw inconsistent(`${path}.head`, `holds ${JSON.stringify(unbound)}, which no read binds`);
    return { head, reads };
  };
}

function patternRewriting(views: readonly ViewDefinition[]): Parser<PatternRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const variables = field('variables', listOf(variable));
    const distinct = field('distinct', flag);
    const terms = field('terms', listOf(conjunctiveRewriting(views, variables.length)));
    if (!distinct && terms.length !== 1) throw inconsistent(path, 'keeps duplicates, so it must have exactly one term');
    return { variables, distinct, terms };
  };
}

function queryRewriting(views: readonly ViewDefinition[]): Parser<QueryRewriting> {
  return (value, path) => {
    const field = fieldsOf(value, path);
    const patterns = field('patterns', listOf(patternRewriting(views)));
    const aliasOf = field('aliasOf', optional(text));
    return { name: field('name', text), ...(aliasOf && { aliasOf }), ...parseAlgebra(field, patterns), patterns };
  };
}

/** A checked copy that has the declared fields and no others. */
export function parseManifest(value: unknown): Manifest {
  const field = fieldsOf(value, 'manifest');
  const views = field('views', listOf(viewDefinition));
  const queries = field('queries', listOf(queryRewriting(views)));
  const names = new Set<string>();
  for (const { name } of queries) {
    if (names.has(name)) throw inconsistent('manifest.queries', `has ${JSON.stringify(name)} twice`);
    names.add(name);
  }
  const workload = field('workload', optional(parseManifestWorkload));
  return {
    name: field('name', text),
    version: field('version', text),
    stamp: field('stamp', optional(text)),
    builtAt: field('builtAt', optional(text)),
    views,
    queries,
    ...(workload && { workload }),
  };
}
