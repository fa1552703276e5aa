import type {
  GraphNode,
  Pattern as PatternNode,
  QuerySelect,
  SparqlQuery,
  TripleCollection,
  TripleNesting,
} from '@traqula/rules-sparql-1-1';
import { InputError } from '../rdf/input-error.js';
import { isBlank } from '../rdf/term.js';
import type { Operation, Query } from './algebra.js';
import { type Atom, freshVariables, mapAtom, type Slot, type Variable, variablesOf } from './conjunctive.js';
import { Prologue } from './prologue.js';
import { QueryText } from './query-text.js';
import { type Located, spanOf, syntaxTree } from './syntax-tree.js';

const MAX_ATOMS = 256;
const MAX_CHARACTERS = 1_000_000;

function unsupported(text: QueryText, construct: string, where: Located | number): InputError {
  const accepted = 'A query is a SELECT or SELECT DISTINCT over one basic graph pattern.';
  return text.error(
    'UNSUPPORTED',
    `${construct} is not supported. ${accepted}`,
    typeof where === 'number' ? where : spanOf(where).start,
  );
}

function asSelect(text: QueryText, tree: SparqlQuery): QuerySelect {
  if (tree.type === 'update') {
    const operation = tree.updates[0]?.operation;
    if (operation) throw unsupported(text, 'SPARQL Update', operation);
    throw text.error('SYNTAX', 'The query is empty.', text.expanded.trimEnd().length);
  }
  if (tree.subType === 'select') return tree;
  const prologueEnd = spanOf(tree.context.at(-1) ?? {}).end ?? 0;
  const gap = /^(?:\s+|#.*)*/.exec(text.expanded.slice(prologueEnd))?.[0] ?? '';
  throw unsupported(text, tree.subType.toUpperCase(), prologueEnd + gap.length);
}

/** Undefined for `*`. */
function selectedVariables(text: QueryText, select: QuerySelect): Variable[] | undefined {
  if (select.variables[0].type === 'wildcard') return undefined;
  return select.variables.map((item) => {
    if (item.type === 'term') return `?${item.value}`;
    if (item.type === 'pattern' && item.expression.subType === 'aggregate') {
      throw unsupported(text, `The aggregate ${item.expression.aggregation.toUpperCase()}`, item.expression);
    }
    throw unsupported(text, 'An expression in SELECT', item);
  });
}

function refuseClauses(text: QueryText, { datasets, solutionModifiers, values }: QuerySelect): void {
  const { group, having, order, limitOffset } = solutionModifiers;
  const clauses: [string, Located | undefined][] = [
    [datasets.clauses[0]?.clauseType === 'named' ? 'FROM NAMED' : 'FROM', datasets.clauses[0] && datasets],
    ['GROUP BY', group],
    ['HAVING', having],
    ['ORDER BY', order],
    [limitOffset?.limit === undefined ? 'OFFSET' : 'LIMIT', limitOffset],
    ['VALUES', values],
  ];
  for (const [name, node] of clauses) if (node) throw unsupported(text, name, node);
}

/** The distinct atoms of a group and the plain groups in it, in the order written. Blank nodes are still blank. */
function atomsOf(text: QueryText, prologue: Prologue, where: PatternNode): Atom[] {
  const atoms = new Map<string, Atom>();
  const visited = new Set<TripleCollection>();
  const slotOf = (node: GraphNode): Slot => prologue.slotOf(node.type === 'term' ? node : node.identifier);

  const addNested = (node: GraphNode): void => {
    if (node.type === 'term' || visited.has(node)) return;
    visited.add(node);
    node.triples.forEach(addTriple);
  };
  const addTriple = (triple: TripleNesting): void => {
    const { subject, predicate, object } = triple;
    addNested(subject);
    if (predicate.type === 'path') throw unsupported(text, `A property path (${predicate.subType})`, predicate);
    const atom: Atom = [slotOf(subject), slotOf(predicate), slotOf(object)];
    if (atoms.set(atom.join(' '), atom).size > MAX_ATOMS) {
      throw text.error('LIMIT_EXCEEDED', `The query has more than ${MAX_ATOMS} triple patterns.`, spanOf(triple).start);
    }
    addNested(object);
  };
  const addPattern = (pattern: PatternNode): void => {
    if (pattern.subType === 'group') pattern.patterns.forEach(addPattern);
    else if (pattern.subType === 'select') throw unsupported(text, 'A subquery', pattern);
    else if (pattern.subType !== 'bgp') throw unsupported(text, pattern.subType.toUpperCase(), pattern);
    else for (const item of pattern.triples) item.type === 'triple' ? addTriple(item) : addNested(item);
  };

  addPattern(where);
  return [...atoms.values()];
}

function withBlanksAsVariables(atoms: readonly Atom[], taken: readonly Variable[]): Atom[] {
  const fresh = freshVariables(taken);
  const names = new Map([...new Set(atoms.flat().filter(isBlank))].map((blank) => [blank, fresh('_b')]));
  return atoms.map((atom) => mapAtom(atom, (slot) => names.get(slot) ?? slot));
}

/** `baseIri` resolves relative IRIs until the query declares a BASE of its own. */
export function parseQuery(sparql: string, baseIri?: string): Query {
  if (sparql.length > MAX_CHARACTERS) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `The query is longer than ${MAX_CHARACTERS.toLocaleString('en')} characters.`,
    );
  }
  const text = new QueryText(sparql);
  const select = asSelect(text, syntaxTree(text));
  const selected = selectedVariables(text, select);
  const written = atomsOf(text, new Prologue(text, select.context, baseIri), select.where);
  refuseClauses(text, select);

  const named = variablesOf(written);
  const variables = selected ?? named;
  const head = variables.filter((variable) => named.includes(variable));
  // REDUCED allows any number of duplicates from one up, and one is the cheapest.
  const bag = !select.distinct && !select.reduced;
  const projection: Operation = { type: 'project', variables, input: { type: 'pattern', index: 0 } };
  return {
    variables,
    patterns: [{ atoms: withBlanksAsVariables(written, [...named, ...variables]), head, bag }],
    root: bag ? projection : { type: 'distinct', input: projection },
  };
}
