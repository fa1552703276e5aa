import { expect } from 'vitest';
import { canonicalKey } from '../../src/query/canonical.js';
import { isVariable, variablesOf } from '../../src/query/conjunctive.js';
import { minimize } from '../../src/query/containment.js';
import { parseQuery } from '../../src/query/parse.js';

export const patternOf = ({ sparql }) => parseQuery(sparql).patterns[0];
export const bodyKey = (atoms) => canonicalKey({ head: [], atoms, nonLiteral: [] });

const areJoined = (a, b) => a !== b && a.some((slot) => isVariable(slot) && b.includes(slot));

function isConnected(atoms) {
  const reached = new Set([atoms[0]]);
  for (const atom of reached) for (const other of atoms) if (areJoined(atom, other)) reached.add(other);
  return reached.size === atoms.length;
}

/** The definitions of docs/generators.md, on the parsed text. */
export function hasShape(shape, atoms) {
  const n = atoms.length;
  const edges = atoms.flatMap((a) => atoms.filter((b) => areJoined(a, b))).length / 2;
  const pairs = (n * (n - 1)) / 2;
  const uses = variablesOf(atoms).map((variable) => atoms.filter((atom) => atom.includes(variable)).length);
  const most = Math.max(...uses);
  const definitions = {
    star: most === n && uses.filter((count) => count > 1).length <= 1,
    chain: most <= 2 && edges === n - 1,
    cycle: uses.every((count) => count === 2) && edges === n,
    sparse: most <= 3 && edges <= 1.5 * (n - 1) && (n < 4 || most === 3),
    dense: n < 4 ? edges >= pairs / 2 : edges > pairs / 2 && edges < pairs,
  };
  return isConnected(atoms) && definitions[shape];
}

function subsets(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

/** For each query, how many others have a connected sub-pattern of `size` atoms in common with it. */
export function relatives(workload, size) {
  const parts = workload.map((query) => subsets(patternOf(query).atoms, size).filter(isConnected).map(bodyKey));
  const holders = new Map();
  for (const [at, keys] of parts.entries()) for (const key of keys) holders.set(key, [...(holders.get(key) ?? []), at]);
  return parts.map((keys) => new Set(keys.flatMap((key) => holders.get(key))).size - 1);
}

export const commonality = (workload, size) => relatives(workload, size).reduce((a, b) => a + b) / workload.length;

export function expectWellFormed(workload, options) {
  for (const query of workload) {
    const { atoms, head } = patternOf(query);
    expect([query.shape, 'mixed']).toContain(options.shape);
    expect(hasShape(query.shape, atoms), query.sparql).toBe(true);
    expect(atoms).toHaveLength(options.atoms);
    expect(minimize({ head, atoms, nonLiteral: [] }).atoms).toEqual(atoms);
    expect([1, 2, 3, 4]).toContain(head.length);
  }
  expect(new Set(workload.map(({ name }) => name)).size).toBe(options.queries);
  expect(new Set(workload.map((query) => bodyKey(patternOf(query).atoms))).size).toBe(options.queries);
}
