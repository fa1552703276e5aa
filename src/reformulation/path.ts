import type { Closure, Operation, Query } from '../query/algebra/algebra.js';
import { operationsOf } from '../query/algebra/lists.js';
import type { Scopes } from '../query/algebra/scopes.js';
import { conjunctsOf, inputsOf } from '../query/algebra/traversal.js';
import { type Atom, type ConjunctiveQuery, isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import { InputError } from '../rdf/input-error.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { isBlank, type Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import { branchesOf, type LocalNames, narrowUnion, reformulateAtom } from './atom.js';
import type { AtomUnion } from './factored.js';
import { theoryOf } from './owl/theory.js';

/** A property path of SPARQL 1.1, Section 9. */
export type Path =
  | { readonly type: 'link'; readonly property: Term }
  | { readonly type: 'negated'; readonly properties: readonly Term[] }
  | { readonly type: '^' | Closure['modifier']; readonly path: Path }
  | { readonly type: '/' | '|'; readonly paths: readonly Path[] };

/** One step of a sequence. `from` gives the path that leaves the given one of its two ends. */
interface Edge {
  readonly ends: readonly Slot[];
  from(start: Slot): Path;
}

const LOCALS: LocalNames = ['?a', '?b', '?c'];

function combined(type: '/' | '|', paths: readonly Path[]): Path {
  return paths.length === 1 ? paths[0] : { type, paths };
}

/** A transitive property is a `+` already, and stores are slow at one closure within another. */
function repeated(modifier: Closure['modifier'], path: Path): Path {
  if (path.type === '^' && path.path.type === '+') return { type: '^', path: repeated(modifier, path.path) };
  return path.type === '+' ? { type: modifier === '+' ? '+' : '*', path: path.path } : { type: modifier, path };
}

export function canBeEmpty(path: Path): boolean {
  if ('paths' in path) return path.type === '/' ? path.paths.every(canBeEmpty) : path.paths.some(canBeEmpty);
  return path.type === '*' || path.type === '?' || ('path' in path && canBeEmpty(path.path));
}

function isBackward({ atoms: [[subject]] }: ConjunctiveQuery): boolean {
  return subject === '?o';
}

/** The ways in which a stated triple gives one of `predicate` that is not of an excluded property. */
function stepBranches(predicate: Slot, excluded: readonly Term[], schema: RdfsSchema): ConjunctiveQuery[] {
  const isNegated = isVariable(predicate);
  const branches = branchesOf(['?s', isNegated ? '?p' : predicate, '?o'], [], schema, LOCALS);
  const wanted = branches.filter(({ head }) => !head.some(isBlank) && (!isNegated || !excluded.includes(head[1])));
  const { definitions } = theoryOf(schema);
  const isLink = ({ atoms: [[subject, property, object]] }: ConjunctiveQuery): boolean =>
    [subject, object].sort().join() === '?o,?s' && !(property === RDF_TYPE && definitions.size > 0);
  const canMatch = ({ atoms }: ConjunctiveQuery): boolean => definitions.size > 0 || !atoms[0].some(isBlank);
  if (wanted.some((branch) => canMatch(branch) && !isLink(branch))) {
    const step = isNegated ? 'a negated property set' : predicate;
    const cause = schema.owl
      ? 'types or values that the schema infers'
      : "types that the schema's subclasses, domains or ranges infer";
    throw new InputError(
      'UNSUPPORTED',
      `A path with *, + or ? over ${step} cannot be reformulated: it follows ${cause}, ` +
        'and no path over the stated triples leads to those. Views can answer the query.',
    );
  }
  return wanted.filter(isLink);
}

function directed(path: Path, branch: ConjunctiveQuery): Path {
  return isBackward(branch) ? { type: '^', path } : path;
}

function distinctPaths(paths: readonly Path[]): Path[] {
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

function linksOf(branches: readonly ConjunctiveQuery[]): Path[] {
  const named = branches.filter(({ atoms }) => !isBlank(atoms[0][1]));
  return distinctPaths(named.map((branch) => directed({ type: 'link', property: branch.atoms[0][1] }, branch)));
}

function chainOver(property: Term, schema: RdfsSchema): Path[] {
  const links = linksOf(stepBranches(property, [], schema));
  return links.length > 0 ? [{ type: '+', path: combined('|', links) }] : [];
}

/** The path over stated triples that gives a triple of `predicate` which is not of an excluded property. */
function stepOver(predicate: Slot, excluded: readonly Term[], schema: RdfsSchema): Path {
  const { transitive } = theoryOf(schema);
  if (transitive.has(predicate)) return chainOver(predicate, schema)[0];
  const branches = stepBranches(predicate, excluded, schema);
  const chains = branches.flatMap((branch) =>
    transitive.has(branch.atoms[0][1])
      ? chainOver(branch.atoms[0][1], schema).map((path) => directed(path, branch))
      : [],
  );
  if (!isVariable(predicate)) return combined('|', distinctPaths([...linksOf(branches), ...chains]));
  const others = branches.filter((branch) => isBackward(branch) || excluded.includes(branch.atoms[0][1]));
  return combined('|', distinctPaths([{ type: 'negated', properties: excluded }, ...linksOf(others), ...chains]));
}

/**
 * The properties that `reformulatePath` follows backwards because the schema gives them an inverse. A path cannot be kept
 * from leaving a literal, as the rule is. So it is exact while none of these has a literal value, which OWL forbids anyway.
 */
export function invertedProperties({ step }: Closure, { patterns }: Query, schema: RdfsSchema): Term[] {
  if (theoryOf(schema).inverseOf.length === 0) return [];
  const predicates = operationsOf({ root: step, exists: [] }).flatMap((operation) =>
    operation.type === 'pattern' ? patterns[operation.index].atoms.map((atom) => atom[1]) : [],
  );
  const branches = predicates.flatMap((predicate) =>
    branchesOf(['?s', isVariable(predicate) ? '?p' : predicate, '?o'], [], schema, LOCALS),
  );
  const marked = branches.filter(({ atoms, nonLiteral }) => nonLiteral.length > 0 && !isBlank(atoms[0][1]));
  return [...new Set(marked.map(({ atoms }) => atoms[0][1]))];
}

/**
 * The path that joins in the data as it is the pairs that the closure joins in the saturated data, apart from those of
 * `inferredClasses`. The parser has unfolded the step into operations, and this folds them back.
 */
export function reformulatePath(closure: Closure, { patterns }: Query, scopes: Scopes, schema: RdfsSchema): Path {
  const excluded = new Map<Slot, Term[]>();

  function atomEdge([subject, predicate, object]: Atom): Edge {
    const path = stepOver(predicate, excluded.get(predicate) ?? [], schema);
    return { ends: [subject, object], from: (start) => (start === subject ? path : { type: '^', path }) };
  }

  function edgesOf(operation: Operation): Edge[] {
    if (operation.type === 'pattern') return patterns[operation.index].atoms.map(atomEdge);
    if (operation.type === 'closure') {
      const { modifier, start, end, step, from, to } = operation;
      return [{ ends: [start, end], from: (at) => repeated(modifier, walk(step, at === start ? from : to)) }];
    }
    if (operation.type === 'union') {
      const branchesFrom = (start: Slot): Path[] => operation.inputs.map((input) => walk(input, start));
      return [{ ends: [...scopes.certain(operation)], from: (start) => combined('|', branchesFrom(start)) }];
    }
    // The only conditions in a step are the NOT IN of its negated property sets.
    for (const condition of operation.type === 'filter' ? conjunctsOf(operation.condition) : []) {
      const [variable, ...terms] = condition.type === 'call' ? condition.args : [];
      const properties = terms.flatMap((term) => (term.type === 'constant' ? term.term : []));
      if (variable.type === 'variable') excluded.set(variable.name, properties);
    }
    return inputsOf(operation).flatMap(edgesOf);
  }

  function walk(operation: Operation, start: Slot): Path {
    const edges = edgesOf(operation);
    const paths: Path[] = [];
    for (let here = start; edges.length > 0; ) {
      const [{ ends, from }] = edges.splice(
        edges.findIndex((edge) => edge.ends.includes(here)),
        1,
      );
      paths.push(from(here));
      here = ends[0] === here ? ends[1] : ends[0];
    }
    return combined('/', paths);
  }

  return walk(closure, closure.start);
}

/** Matches where `node` is a class by inference. Only these are nodes of the saturated data that the data may lack. */
export function inferredClasses(node: Slot, schema: RdfsSchema, fresh: (stem: string) => Variable): AtomUnion {
  const { hasValue, definitions } = theoryOf(schema);
  if (hasValue.length + definitions.size > 0) {
    throw new InputError(
      'UNSUPPORTED',
      'A path that may have no step cannot be reformulated between these ends: it also leads from each class and value ' +
        "that the schema's OWL infers to itself. Views can answer the query.",
    );
  }
  const locals: LocalNames = [fresh('any'), fresh('any'), fresh('any')];
  const { variables, branches } = reformulateAtom([fresh('any'), RDF_TYPE, node], [], schema, locals);
  return narrowUnion({ variables, branches: branches.slice(1) }, (variable) => variable === node, locals);
}
