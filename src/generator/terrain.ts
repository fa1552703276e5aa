import type { Term } from '../rdf/term.js';
import { inverse, type Label } from './data-graph.js';
import type { Random } from './random.js';

/** One atom, in the direction in which it was walked. */
export interface Step {
  readonly from: number;
  readonly label: Label;
  readonly to: number;
}

export function bothWays(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [step, { from: step.to, label: inverse(step.label), to: step.from }]);
}

/** A query's body, drawn on a terrain: each node that is no constant stands for a variable, and is a match for it. */
export interface Sketch {
  /** Each but the first starts at a node of an earlier one. */
  readonly steps: readonly Step[];
  readonly constants: ReadonlySet<number>;
}

/** The graph that queries are drawn on: the user's data, or one made up along the way. */
export interface Terrain {
  start(random: Random): number;
  labelsAt(node: number): readonly Label[];
  follow(node: number, label: Label, random: Random): number;
  labelsBetween(from: number, to: number): readonly Label[];
  /** Whether queries join on such a node. They do not on literals and classes. */
  isEntity(node: number): boolean;
  /** Whether the step is the only one of its label that arrives at its end, as with an e-mail address. */
  isIdentifying(step: Step): boolean;
  termOf(node: number): Term;
  propertyOf(label: Label): Term;
  hasFewMatches(sketch: Sketch): boolean;
}
