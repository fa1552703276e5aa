import type { Query as QueryNode, SparqlQuery } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../rdf/escapes.js';
import { InputError } from '../rdf/input-error.js';
import { DEFAULT_READ_LIMITS, type QueryLimits } from '../rdf/read-limits.js';
import type { Query } from './algebra/algebra.js';
import type { Variables } from './algebra/scopes.js';
import { freshVariables, type Variable } from './conjunctive.js';
import { spanOf, valuesClausesIn } from './syntax/nodes.js';
import { Prologue } from './syntax/prologue.js';
import { QueryText } from './syntax/query-text.js';
import { syntaxTree } from './syntax/syntax-tree.js';
import { variablesAfterFrom } from './template/dataset-clauses.js';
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

/** A parameter may name a graph after FROM. The parser is shown `FROM :graph` for `FROM ?graph`, which is as long. */
function queryTree(text: QueryText, maxDepth: number): QueryNode {
  const variables = new Map(variablesAfterFrom(text.expanded).map((token) => [token.start, token.text.slice(1)]));
  if (variables.size === 0) return asQuery(text, syntaxTree(text, maxDepth));
  const shown = new QueryText(text.expanded.replace(/[?$]/g, (sign, offset) => (variables.has(offset) ? ':' : sign)));
  const node = asQuery(text, syntaxTree(shown, maxDepth));
  for (const clause of node.datasets.clauses) {
    const { loc } = clause.value;
    const value = variables.get(spanOf({ loc }).start ?? -1);
    if (value) Object.assign(clause, { value: { type: 'term', subType: 'variable', value, loc } });
  }
  return node;
}

export interface Syntax {
  readonly text: QueryText;
  readonly node: QueryNode;
  readonly limits: QueryLimits;
}

export function checkLength(sparql: string): void {
  if (sparql.length <= MAX_CHARACTERS) return;
  throw new InputError('LIMIT_EXCEEDED', `The query is longer than ${MAX_CHARACTERS.toLocaleString('en')} characters.`);
}

/** The first step of `parseQuery`. It refuses what is too long, not SPARQL, or an update. */
export function readSyntax(sparql: string, limits: QueryLimits = DEFAULT_READ_LIMITS): Syntax {
  checkLength(sparql);
  const text = new QueryText(sparql);
  return { text, node: queryTree(text, limits.sparqlDepth), limits };
}

/**
 * `baseIri` resolves relative IRIs until the query declares a BASE of its own.
 * `parameterNames` are variables of the query, with or without their "?". One that a VALUES of one variable assigns is a list.
 */
export function parseQuery(
  sparql: string,
  baseIri?: string,
  parameterNames: readonly string[] = [],
  limits?: QueryLimits,
): Query {
  return translateWritten(readSyntax(sparql, limits), baseIri, parameterNames);
}

/** `parseQuery` for a text that has been read. */
export function translateWritten(
  syntax: Syntax,
  baseIri: string | undefined,
  parameterNames: readonly string[],
  isFrugal?: boolean,
): Query {
  const names = new Set(parameterNames.map((name) => name.replace(/^[?$]?/, '?')));
  const given = new Map<object, Variable>();
  for (const clause of names.size > 0 ? valuesClausesIn(syntax.node) : []) {
    const [first, ...others] = clause.variables.map(({ value }) => `?${value}`);
    if (names.has(first) && others.length === 0) given.set(clause, first);
  }
  const lists = new Set(given.values());
  const parameters = new Set([...names].filter((name) => !lists.has(name)));
  const { query, variables } = translateQuery(syntax, { baseIri, parameters, given, isFrugal });
  const unknown = [...parameters].find((parameter) => !variables.has(parameter));
  if (unknown) {
    throw new InputError('INVALID_VALUE', `The parameter ${excerpt(unknown.slice(1))} is no variable of the query.`);
  }
  return lists.size > 0 ? { ...query, lists: [...lists] } : query;
}

interface Translation {
  readonly baseIri?: string;
  readonly parameters: Variables;
  /** The names of the arguments that take the place of nodes of the tree. Those of terms are among the parameters. */
  readonly given: ReadonlyMap<object, Variable>;
  /** Keeps the triple patterns of a join in one pattern, and lets a path wait for a node to start from. */
  readonly isFrugal?: boolean;
}

/** The second step of `parseQuery`. `variables` are all that the text holds. */
export function translateQuery(
  { text, node, limits }: Syntax,
  { baseIri, parameters, given, isFrugal }: Translation,
): { query: Query; variables: Variables } {
  const prologue = new Prologue(text, node.context, baseIri);
  const source = new Source(text, prologue, parameters, limits.queryAtoms, given);
  // Invented variables begin with an underscore, and must differ from all that are written anywhere in the text.
  const underscored = Array.from(text.expanded.matchAll(/[?$](_\w+)/g), ([, name]) => `?${name}`);
  const draft = new Draft(parameters, freshVariables([...underscored, ...parameters]), isFrugal);

  const { root, ...form } = translateForm(node, source, draft);
  const base = prologue.base === undefined ? {} : { baseIri: prologue.base };
  const query = narrow({ ...form, ...base, parameters: [...parameters], root: arrange(root, draft) }, draft);
  return { query, variables: source.variables };
}
