import type { Query as QueryNode, SparqlQuery } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../rdf/escapes.js';
import { InputError } from '../rdf/input-error.js';
import { DEFAULT_READ_LIMITS, type QueryLimits } from '../rdf/read-limits.js';
import type { Query } from './algebra/algebra.js';
import { freshVariables } from './conjunctive.js';
import { spanOf } from './syntax/nodes.js';
import { Prologue } from './syntax/prologue.js';
import { QueryText } from './syntax/query-text.js';
import { syntaxTree } from './syntax/syntax-tree.js';
import { arrange } from './translation/arrange.js';
import { Draft } from './translation/draft.js';
import { translateForm } from './translation/forms.js';
import { narrow } from './translation/narrow.js';
import { Source } from './translation/source.js';

const MAX_CHARACTERS = 1_000_000;

function asQuery(text: QueryText, tree: SparqlQuery): QueryNode {
  if (tree.type === 'query') return tree;
  const operation = tree.updates[0]?.operation;
  if (!operation) throw text.error('SYNTAX', 'The query is empty.', text.expanded.trimEnd().length);
  const message = 'SPARQL Update is not supported. A query is a SELECT, ASK, CONSTRUCT or DESCRIBE.';
  throw text.error('UNSUPPORTED', message, spanOf(operation).start);
}

export interface Syntax {
  readonly text: QueryText;
  readonly node: QueryNode;
  readonly limits: QueryLimits;
}

/** The first step of `parseQuery`. It refuses what is too long, not SPARQL, or an update. */
export function readSyntax(sparql: string, limits: QueryLimits = DEFAULT_READ_LIMITS): Syntax {
  if (sparql.length > MAX_CHARACTERS) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `The query is longer than ${MAX_CHARACTERS.toLocaleString('en')} characters.`,
    );
  }
  const text = new QueryText(sparql);
  return { text, node: asQuery(text, syntaxTree(text, limits.sparqlDepth)), limits };
}

/**
 * `baseIri` resolves relative IRIs until the query declares a BASE of its own.
 * `parameterNames` are variables of the query, with or without their "?".
 */
export function parseQuery(
  sparql: string,
  baseIri?: string,
  parameterNames: readonly string[] = [],
  limits?: QueryLimits,
): Query {
  return translateQuery(readSyntax(sparql, limits), baseIri, parameterNames);
}

/** The second step of `parseQuery`. */
export function translateQuery(
  { text, node, limits }: Syntax,
  baseIri?: string,
  parameterNames: readonly string[] = [],
): Query {
  const parameters = new Set(parameterNames.map((name) => name.replace(/^[?$]?/, '?')));
  const prologue = new Prologue(text, node.context, baseIri);
  const source = new Source(text, prologue, parameters, limits.queryAtoms);
  // Invented variables begin with an underscore, and must differ from all that are written anywhere in the text.
  const underscored = Array.from(text.expanded.matchAll(/[?$](_\w+)/g), ([, name]) => `?${name}`);
  const draft = new Draft(parameters, freshVariables([...underscored, ...parameters]));

  const { root, ...form } = translateForm(node, source, draft);
  const unknown = [...parameters].find((parameter) => !source.variables.has(parameter));
  if (unknown) {
    throw new InputError('INVALID_VALUE', `The parameter ${excerpt(unknown.slice(1))} is no variable of the query.`);
  }
  const base = prologue.base === undefined ? {} : { baseIri: prologue.base };
  return narrow({ ...form, ...base, parameters: [...parameters], root: arrange(root, draft) }, draft);
}
