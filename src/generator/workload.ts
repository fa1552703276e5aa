import { InputError } from '../rdf/input-error.js';
import type { DataGraph } from './data-graph.js';
import { dataTerrain, matchLimit } from './data-terrain.js';
import { FREE_TERRAIN } from './free-terrain.js';
import { type DrawnQuery, QueryDrawer } from './query-drawer.js';
import { Random } from './random.js';
import { LEAST_CYCLE_ATOMS, QUERY_SHAPES, type QueryShape } from './shapes.js';
import { sparqlOf } from './sketch-query.js';

export const SHAPES = [...QUERY_SHAPES, 'mixed'] as const;
export const COMMONALITIES = ['low', 'high'] as const;
export const RANGES: Readonly<Record<'queries' | 'atoms' | 'seed', readonly [least: number, most: number]>> = {
  queries: [1, 10_000],
  atoms: [1, 50],
  seed: [0, Number.MAX_SAFE_INTEGER],
};

/** Under high commonality, the most queries that are grown from one core. */
const FAMILY_SIZE = 20;

export interface WorkloadOptions {
  readonly shape: (typeof SHAPES)[number];
  readonly queries: number;
  readonly atoms: number;
  readonly commonality: (typeof COMMONALITIES)[number];
  readonly seed: number;
}

export interface GeneratedQuery {
  readonly name: string;
  readonly shape: QueryShape;
  readonly sparql: string;
}

/** Refuses what no data could carry. */
export function checkWorkloadOptions(options: WorkloadOptions): void {
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = options[name as keyof typeof RANGES];
    if (!Number.isInteger(value) || value < least || value > most) {
      throw new InputError('INVALID_VALUE', `"${name}" must be a whole number from ${least} to ${most}.`);
    }
  }
  if (options.shape === 'cycle' && options.atoms < LEAST_CYCLE_ATOMS) {
    throw new InputError('INVALID_VALUE', `A cycle needs at least ${LEAST_CYCLE_ATOMS} atoms.`);
  }
}

/** Even shares for the shapes, in families of about even size that have two members at least. */
function nextFamilySize(missing: number, shapesLeftInRound: number, shapes: number): number {
  const rounds = Math.max(0, Math.ceil((missing / FAMILY_SIZE - shapesLeftInRound) / shapes));
  const families = Math.min(shapesLeftInRound + rounds * shapes, Math.floor(missing / 2));
  return Math.ceil(missing / Math.max(1, families));
}

function shortfall({ shape, queries, atoms, commonality }: WorkloadOptions, found: number, graph?: DataGraph): Error {
  const kind = `${shape} queries of ${atoms} ${atoms === 1 ? 'atom' : 'atoms'} and ${commonality} commonality`;
  const answers = graph ? ` with 1 to ${matchLimit(graph).toLocaleString('en')} answers each` : '';
  const outcome = found === 0 ? 'none' : `only ${found} of ${queries}`;
  const advice = found === 0 ? 'fewer atoms or another shape' : 'fewer queries';
  const message = `The ${graph ? 'data' : 'vocabulary'} cannot carry this workload: of distinct ${kind}${answers}, ${outcome} could be found. Ask for ${advice}.`;
  return new InputError('INVALID_VALUE', message);
}

/** The generators of the paper's Section 6. With a graph, every query has answers there. */
export function generateWorkload(options: WorkloadOptions, graph?: DataGraph): GeneratedQuery[] {
  checkWorkloadOptions(options);
  if (graph?.tripleCount === 0) throw new InputError('INVALID_VALUE', 'The data holds no triples.');
  const { queries, atoms, commonality, seed } = options;
  const drawer = new QueryDrawer(graph ? dataTerrain(graph) : FREE_TERRAIN, new Random(seed), atoms);
  let shapes = QUERY_SHAPES.filter(
    (shape) => [shape, 'mixed'].includes(options.shape) && (shape !== 'cycle' || atoms >= LEAST_CYCLE_ATOMS),
  );

  const drawn: DrawnQuery[] = [];
  while (drawn.length < queries) {
    if (shapes.length === 0) throw shortfall(options, drawn.length, graph);
    const round = shapes;
    for (const [turn, shape] of round.entries()) {
      const missing = queries - drawn.length;
      if (missing === 0) break;
      const size = commonality === 'high' ? nextFamilySize(missing, round.length - turn, shapes.length) : 1;
      const family = drawer.family(shape, size);
      if (family.length === 0) shapes = shapes.filter((other) => other !== shape);
      drawn.push(...family);
    }
  }
  return drawn.map(({ shape, query }, at) => ({
    name: `q${String(at + 1).padStart(String(queries).length, '0')}-${shape}`,
    shape,
    sparql: sparqlOf(query),
  }));
}
