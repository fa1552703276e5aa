import { inverse, type Label } from './data-graph.js';
import type { Random } from './random.js';
import type { Sketch, Step, Terrain } from './terrain.js';

/** Draws from one node before it counts as a dead end. */
const DRAWS = 12;

/** A query's body as it grows. It comes to each node once and links two nodes once, so it never folds onto itself. */
export class Walk {
  readonly steps: Step[] = [];
  /** For each node, in order of arrival, the labels of the atoms that leave it. */
  private readonly taken = new Map<number, Label[]>();

  /** A `lenient` walk may take a label twice at one node. */
  constructor(
    readonly terrain: Terrain,
    readonly random: Random,
    readonly lenient: boolean,
    readonly core: Sketch,
  ) {
    this.taken.set(core.steps[0]?.from ?? terrain.start(random), []);
    for (const step of core.steps) this.add(step);
  }

  get nodes(): number[] {
    return [...this.taken.keys()];
  }

  labelsAt(node: number): readonly Label[] {
    return this.taken.get(node) ?? [];
  }

  degree(node: number): number {
    return this.labelsAt(node).length;
  }

  /** Whether further atoms may join at the node. */
  isOpen(node: number): boolean {
    return this.terrain.isEntity(node) && !this.core.constants.has(node);
  }

  /** Adds an atom from `from` to a new node. */
  extend(from: number, suits: (step: Step) => boolean = () => true): boolean {
    const labels = this.terrain.labelsAt(from).filter((label) => this.isFree(from, label));
    for (let draw = 0; draw < DRAWS && labels.length > 0; draw++) {
      const label = this.random.pick(labels);
      const step = { from, label, to: this.terrain.follow(from, label, this.random) };
      if (!this.taken.has(step.to) && suits(step)) return this.add(step);
    }
    return false;
  }

  /** Closes a cycle with one atom. */
  link(from: number, to: number): boolean {
    const isLinked = this.steps.some((step) => [step.from, step.to].every((end) => end === from || end === to));
    const labels = from === to || isLinked ? [] : this.freeLabelsBetween(from, to);
    return labels.length > 0 && this.add({ from, label: this.random.pick(labels), to });
  }

  /** Closes a cycle with two atoms, through a new node. */
  bridge(from: number, to: number): boolean {
    const leadsOn = ({ label, to: middle }: Step): boolean =>
      this.isOpen(middle) && this.freeLabelsBetween(middle, to).some((next) => this.lenient || next !== inverse(label));
    return from !== to && this.extend(from, leadsOn) && this.link(this.steps[this.steps.length - 1].to, to);
  }

  private freeLabelsBetween(from: number, to: number): Label[] {
    const labels = this.terrain.labelsBetween(from, to);
    return labels.filter((label) => this.isFree(from, label) && this.isFree(to, inverse(label)));
  }

  /** Taking a label twice at a node goes into a hub and out again the same way, which squares the matches. */
  private isFree(node: number, label: Label): boolean {
    return this.lenient || !this.labelsAt(node).includes(label);
  }

  private add(step: Step): true {
    this.steps.push(step);
    this.taken.set(step.from, [...this.labelsAt(step.from), step.label]);
    this.taken.set(step.to, [...this.labelsAt(step.to), inverse(step.label)]);
    return true;
  }
}
