import { type DataGraph, inverse, type Label } from './data-graph.js';
import { bothWays, type Sketch, type Step } from './terrain.js';

/** Counting may bind variables as often as the limit allows matches, and this often in any case. */
const LEAST_ALLOWANCE = 100_000;
/** The share of the allowance that counting may be ahead of an even pace. Hopeless counts end after about this much. */
const HEAD_START = 0.1;

/** A constant, or a variable with its present value. */
interface Cell {
  value: number;
}

/** Binds one variable. The variables left then fall into parts that share no atom, whose counts multiply. */
interface Plan {
  readonly variable: Cell;
  /** The atoms that lead to the variable from constants and from variables bound earlier. */
  readonly arrivals: readonly { readonly from: Cell; readonly label: Label }[];
  /** Where there are no arrivals: the values to try. */
  readonly domain: Int32Array;
  readonly parts: readonly Plan[];
  /** The earlier variables that the count depends on. */
  readonly context: readonly Cell[];
  readonly counts: Map<number, number>;
}

function connectedSets(nodes: readonly number[], steps: readonly Step[]): number[][] {
  const rest = new Set(nodes);
  const sets: number[][] = [];
  for (const first of rest) {
    const members = [first];
    rest.delete(first);
    for (const member of members) {
      for (const { from, to } of steps) if (from === member && rest.delete(to)) members.push(to);
    }
    sets.push(members);
  }
  return sets;
}

function planOf(graph: DataGraph, { steps: walked, constants }: Sketch): Plan {
  const steps = bothWays(walked);
  const cells: Record<number, Cell> = Object.fromEntries(steps.map(({ from }) => [from, { value: from }]));
  const domainOf = ({ label }: Step): Int32Array => graph.sources.get(inverse(label)) ?? new Int32Array();

  const plan = (unbound: readonly number[]): Plan => {
    const inward = steps.filter(({ to }) => unbound.includes(to));
    const entries = inward.filter(({ from }) => !unbound.includes(from));
    const joins = entries.filter(({ from }) => !constants.has(from));
    const choices = (step: Step): number =>
      entries.includes(step) ? graph.degree(step.from, step.label) : domainOf(step).length;
    // Going on from a bound variable keeps the contexts small.
    const best = (joins.length > 0 ? joins : inward).reduce((a, b) => (choices(b) < choices(a) ? b : a));
    const others = unbound.filter((node) => node !== best.to);
    return {
      variable: cells[best.to],
      arrivals: entries
        .filter(({ to }) => to === best.to)
        .sort((a, b) => choices(a) - choices(b))
        .map(({ from, label }) => ({ from: cells[from], label })),
      domain: domainOf(best),
      parts: connectedSets(others, steps).map(plan),
      context: [...new Set(joins.map(({ from }) => cells[from]))],
      counts: new Map(),
    };
  };
  return plan([...new Set(steps.map(({ from }) => from))].filter((node) => !constants.has(node)));
}

/** The matches of a connected sketch, exactly. Infinity if they are more than `limit`, or too hard to count. */
export function countMatches(graph: DataGraph, sketch: Sketch, limit: number): number {
  const root = planOf(graph, sketch);
  const allowance = Math.max(LEAST_ALLOWANCE, limit);
  let bindings = 0;
  let allowed = 0;

  const countWith = ({ variable, arrivals, parts }: Plan, value: number): number => {
    bindings++;
    for (let at = 1; at < arrivals.length; at++) {
      if (!graph.has(arrivals[at].from.value, arrivals[at].label, value)) return 0;
    }
    variable.value = value;
    let product = 1;
    for (const part of parts) {
      const count = remembered(part);
      if (count === 0) return 0;
      product *= count;
    }
    return product;
  };

  const count = (plan: Plan): number => {
    const [arrival] = plan.arrivals;
    const first = arrival ? graph.firstEdge(arrival.from.value, arrival.label) : 0;
    const end = arrival ? graph.firstEdge(arrival.from.value, arrival.label + 1) : plan.domain.length;
    if (plan.parts.length === 0 && plan.arrivals.length === 1) return end - first;
    let sum = 0;
    for (let at = first; at < end; at++) {
      if (plan === root) allowed = allowance * (HEAD_START + (at + 1 - first) / (end - first));
      sum += countWith(plan, arrival ? graph.target(at, arrival.label) : plan.domain[at]);
      if (sum > limit || bindings > allowed) return Number.POSITIVE_INFINITY;
    }
    return sum;
  };

  const remembered = (plan: Plan): number => {
    // Three values do not fit in one number, and a last variable is counted sooner than looked up.
    if (plan.context.length > 2 || plan.parts.length === 0) return count(plan);
    const key = plan.context.reduce((code, { value }) => code * graph.terms.length + value, 0);
    const known = plan.counts.get(key) ?? count(plan);
    plan.counts.set(key, known);
    return known;
  };

  const matches = count(root);
  return matches > limit ? Number.POSITIVE_INFINITY : matches;
}
