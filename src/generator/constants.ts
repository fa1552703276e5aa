import { isBlank, type Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import { isForward } from './data-graph.js';
import { bothWays, type Sketch, type Step } from './terrain.js';
import type { Walk } from './walk.js';

const CLASS_CHANCE = 0.9;
const VALUE_CHANCE = 0.3;
/** One such constant narrows the whole query to a single resource. */
const IDENTIFIER_CHANCE = 0.05;
const MAX_CONSTANT_LENGTH = 200;

/** Nobody writes a long text into a query, and servers disagree on escapes. */
function isWritable(term: Term): boolean {
  return !isBlank(term) && term.length <= MAX_CONSTANT_LENGTH && !term.includes('\\');
}

/** The steps to nodes that join nothing, so that a constant there leaves the shape as it is. The core is settled. */
function looseEnds(walk: Walk): Step[] {
  const settled = new Set(walk.core.steps.flatMap(({ from, to }) => [from, to]));
  const ends = bothWays(walk.steps).filter(({ to }) => walk.degree(to) === 1 && !settled.has(to));
  // A single atom keeps one variable.
  return ends.filter(({ to }) => isWritable(walk.terrain.termOf(to))).slice(0, walk.steps.length);
}

function chanceOfConstant(walk: Walk, end: Step): number {
  // With a variable here, the other atom of that label would imply this one.
  if (walk.labelsAt(end.from).filter((label) => label === end.label).length > 1) return 1;
  if (isForward(end.label) && walk.terrain.propertyOf(end.label) === RDF_TYPE) return CLASS_CHANCE;
  return walk.terrain.isIdentifying(end) ? IDENTIFIER_CHANCE : VALUE_CHANCE;
}

/** Makes constants of some loose ends, and of further ones while the matches are too many. Undefined if they stay so. */
export function withConstants(walk: Walk): Sketch | undefined {
  const sketch = { steps: walk.steps, constants: new Set(walk.core.constants) };
  const spare: number[] = [];
  for (const end of walk.random.shuffled(looseEnds(walk))) {
    if (walk.random.chance(chanceOfConstant(walk, end))) sketch.constants.add(end.to);
    else spare.push(end.to);
  }
  while (!walk.terrain.hasFewMatches(sketch)) {
    const node = spare.pop();
    if (node === undefined) return undefined;
    sketch.constants.add(node);
  }
  return sketch;
}
