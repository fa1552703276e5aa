import { isForward } from './data-graph.js';
import type { Walk } from './walk.js';

export const QUERY_SHAPES = ['star', 'chain', 'cycle', 'sparse', 'dense'] as const;

export type QueryShape = (typeof QUERY_SHAPES)[number];

export const LEAST_CYCLE_ATOMS = 3;
/** Smaller random graphs can hardly be other than chains and stars. */
const LEAST_BRANCHING_ATOMS = 4;
/** Moves that a walk may waste for each atom. */
const MOVES_PER_ATOM = 3;

function growBy(walk: Walk, atoms: number, move: () => boolean): boolean {
  for (let moves = 0; walk.steps.length < atoms && moves < MOVES_PER_ATOM * atoms; moves++) move();
  return walk.steps.length === atoms;
}

function star(walk: Walk, atoms: number): boolean {
  const [centre] = walk.nodes;
  if (!walk.isOpen(centre)) return false;
  if (!walk.lenient && walk.terrain.labelsAt(centre).filter(isForward).length < atoms) return false;
  return growBy(walk, atoms, () => walk.extend(centre, ({ label }) => walk.lenient || isForward(label)));
}

function lastNode(walk: Walk): number {
  return walk.steps.at(-1)?.to ?? walk.nodes[0];
}

/** Lengthens a path to `atoms` atoms, and leaves its end open. */
function path(walk: Walk, atoms: number): boolean {
  while (walk.steps.length < atoms) if (!walk.extend(lastNode(walk), ({ to }) => walk.isOpen(to))) return false;
  return true;
}

function chain(walk: Walk, atoms: number): boolean {
  return path(walk, atoms - 1) && walk.extend(lastNode(walk));
}

function cycle(walk: Walk, atoms: number): boolean {
  const [first] = walk.nodes;
  return walk.isOpen(first) && path(walk, atoms - 2) && walk.bridge(lastNode(walk), first);
}

/** Each move leaves a node drawn by `weight`, which takes its degree. A share `closing` of them tries to close a cycle. */
function randomGraph(walk: Walk, atoms: number, weight: (degree: number) => number, closing: number): boolean {
  const { random } = walk;
  return growBy(walk, atoms, () => {
    const open = walk.nodes.filter((node) => walk.isOpen(node));
    const lots = open.flatMap((node) => Array<number>(weight(walk.degree(node))).fill(node));
    if (lots.length === 0) return false;
    const from = random.pick(lots);
    if (!random.chance(closing)) return walk.extend(from);
    const to = random.pick(lots);
    return walk.link(from, to) || (walk.steps.length + 2 <= atoms && walk.bridge(from, to));
  });
}

function pairs(count: number): number {
  return (count * (count - 1)) / 2;
}

/** The edges of the query graph (Definition 3.1): the pairs of atoms that share a variable. */
function joinEdges(walk: Walk): number {
  return walk.nodes.reduce((edges, node) => edges + pairs(walk.degree(node)), 0);
}

function sparse(walk: Walk, atoms: number): boolean {
  if (!randomGraph(walk, atoms, (degree) => [1, 3, 1][degree] ?? 0, 0.1)) return false;
  const branches = walk.nodes.some((node) => walk.degree(node) > 2);
  return joinEdges(walk) <= 1.5 * (atoms - 1) && (branches || atoms < LEAST_BRANCHING_ATOMS);
}

function dense(walk: Walk, atoms: number): boolean {
  if (!randomGraph(walk, atoms, (degree) => Math.max(1, degree * degree), 0.4)) return false;
  if (atoms < LEAST_BRANCHING_ATOMS) return joinEdges(walk) >= pairs(atoms) / 2;
  return joinEdges(walk) > pairs(atoms) / 2 && joinEdges(walk) < pairs(atoms);
}

/** Each grows a walk to the given number of atoms, and tells whether it has come out in that shape. */
export const GROWERS: Readonly<Record<QueryShape, (walk: Walk, atoms: number) => boolean>> = {
  star,
  chain,
  cycle,
  sparse,
  dense,
};
