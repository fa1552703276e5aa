import {
  type Atom,
  graphOf,
  inGraph,
  isVariable,
  mapAtom,
  type Slot,
  type Variable,
  variablesOf,
} from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { type LocalNames, narrowUnion, reformulateAtom } from './atom.js';
import type { AtomUnion } from './factored.js';

/** For each schema. Past it, the cache starts afresh. */
const MAX_BRANCHES = 100_000;

const OWN_NAMES: readonly Variable[] = ['?v0', '?v1', '?v2'];
const LOCAL_NAMES: LocalNames = ['?l0', '?l1', '?l2'];

interface Cache {
  readonly unions: Map<string, AtomUnion>;
  branches: number;
}

const caches = new WeakMap<RdfsSchema, Cache>();

function remembered(schema: RdfsSchema, key: string, make: () => AtomUnion): AtomUnion {
  let cache = caches.get(schema);
  const known = cache?.unions.get(key);
  if (known) return known;
  if (!cache || cache.branches > MAX_BRANCHES) cache = { unions: new Map(), branches: 0 };
  const union = make();
  cache.unions.set(key, union);
  cache.branches += 1 + union.branches.length;
  caches.set(schema, cache);
  return union;
}

function renaming(from: readonly Variable[], to: readonly Variable[]): (slot: Slot) => Slot {
  const names = new Map(from.map((name, at) => [name, to[at]]));
  return (slot) => names.get(slot) ?? slot;
}

interface Asked {
  readonly atom: Atom;
  readonly nonLiteral: readonly Variable[];
  readonly kept?: readonly Variable[];
}

/**
 * The atom's union, narrowed to the variables `kept` if they are given. Under a large schema one takes long to make,
 * and the views of a search repeat the same few atoms under other names.
 */
export function unionOfAtom(asked: Asked, schema: RdfsSchema, locals: LocalNames): AtomUnion {
  const { atom, nonLiteral, kept } = asked;
  const graph = graphOf(atom);
  if (graph === undefined) return unionOfTriple(asked, schema, locals);

  // An inference belongs to the graph of its premise, so each branch of the triple's union gets the atom's graph.
  const triple = { atom: inGraph(atom, undefined), nonLiteral, kept: kept && [...kept, graph] };
  const { variables, branches } = unionOfTriple(triple, schema, locals);
  // In `GRAPH ?g { ?x a ?g }`, a rule may have put a class in the place of the graph's variable.
  const column = variables.indexOf(graph);
  const added = column < 0 && isVariable(graph) && (kept?.includes(graph) ?? true) ? [graph] : [];
  return {
    variables: [...variables, ...added],
    branches: branches.map((branch) => ({
      ...branch,
      head: [...branch.head, ...added],
      atoms: [inGraph(branch.atoms[0], branch.head[column] ?? graph)],
    })),
  };
}

function unionOfTriple({ atom, nonLiteral, kept }: Asked, schema: RdfsSchema, locals: LocalNames): AtomUnion {
  const own = variablesOf([atom]);
  const neutral = renaming(own, OWN_NAMES);
  const among = (names: readonly Variable[]): Variable[] => own.filter((name) => names.includes(name)).map(neutral);
  const [shape, marked, wanted] = [mapAtom(atom, neutral), among(nonLiteral), kept && among(kept)];
  const { variables, branches } = remembered(schema, JSON.stringify([shape, marked, wanted]), () => {
    const union = reformulateAtom(shape, marked, schema, LOCAL_NAMES);
    return wanted ? narrowUnion(union, (variable) => wanted.includes(variable), LOCAL_NAMES) : union;
  });

  const named = renaming([...LOCAL_NAMES, ...OWN_NAMES.slice(0, own.length)], [...locals, ...own]);
  return {
    variables: variables.map(named),
    branches: branches.map((branch) => ({
      head: branch.head.map(named),
      atoms: [mapAtom(branch.atoms[0], named)],
      nonLiteral: branch.nonLiteral.map(named),
    })),
  };
}
