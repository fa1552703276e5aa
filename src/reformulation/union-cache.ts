import { type Atom, mapAtom, type Slot, type Variable, variablesOf } from '../query/conjunctive.js';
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

/**
 * The atom's union, narrowed to the variables `kept` if they are given. Under a large schema one takes long to make,
 * and the views of a search repeat the same few atoms under other names.
 */
export function unionOfAtom(
  { atom, nonLiteral, kept }: { atom: Atom; nonLiteral: readonly Variable[]; kept?: readonly Variable[] },
  schema: RdfsSchema,
  locals: LocalNames,
): AtomUnion {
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
