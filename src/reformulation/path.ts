import type { Closure, Operation, Query } from '../query/algebra/algebra.js';
import type { Scopes } from '../query/algebra/scopes.js';
import { conjunctsOf, inputsOf } from '../query/algebra/traversal.js';
import { type Atom, isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import { InputError } from '../rdf/input-error.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import { type LocalNames, narrowUnion, reformulateAtom } from './atom.js';
import type { AtomUnion } from './factored.js';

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

export function canBeEmpty(path: Path): boolean {
  if ('paths' in path) return path.type === '/' ? path.paths.every(canBeEmpty) : path.paths.some(canBeEmpty);
  return path.type === '*' || path.type === '?' || ('path' in path && canBeEmpty(path.path));
}

/** The stated properties whose triples give one of `predicate` that is not of an excluded property. */
function stepOver(predicate: Slot, excluded: readonly Term[], schema: RdfsSchema): Path {
  const isNegated = isVariable(predicate);
  const { branches } = reformulateAtom(['?s', isNegated ? '?p' : predicate, '?o'], [], schema, LOCALS);
  const wanted = branches.filter(({ head }) => !isNegated || !excluded.includes(head[1]));
  if (wanted.some(({ atoms: [[subject, , object]] }) => subject !== '?s' || object !== '?o')) {
    const step = isNegated ? 'a negated property set' : predicate;
    throw new InputError(
      'UNSUPPORTED',
      `A path with *, + or ? over ${step} cannot be reformulated: it follows types that the schema's subclasses, ` +
        'domains or ranges infer, and no path over the stated triples leads to those. Views can answer the query.',
    );
  }
  const stated = [...new Set(wanted.map(({ atoms }) => atoms[0][1]))];
  const links = stated.filter((property) => !isNegated || excluded.includes(property));
  const paths = links.map((property): Path => ({ type: 'link', property }));
  return combined('|', isNegated ? [{ type: 'negated', properties: excluded }, ...paths] : paths);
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
      return [{ ends: [start, end], from: (at) => ({ type: modifier, path: walk(step, at === start ? from : to) }) }];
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
  const locals: LocalNames = [fresh('any'), fresh('any'), fresh('any')];
  const { variables, branches } = reformulateAtom([fresh('any'), RDF_TYPE, node], [], schema, locals);
  return narrowUnion({ variables, branches: branches.slice(1) }, (variable) => variable === node, locals);
}
