import type { Arguments, Query } from '../query/algebra/algebra.js';
import { isVariable } from '../query/conjunctive.js';
import { asValue, type Fact, factsOf, type Value } from './facts.js';

/** A fact of a workload query, with the values of the asked query's facts of the same shape. */
interface Condition extends Pick<Fact, 'values' | 'isAtom'> {
  readonly among: readonly (readonly Value[])[];
}

interface Candidate {
  readonly name: string;
  readonly facts: readonly Fact[];
}

/** Names the workload query for a text's arguments, if there is one. */
export type Namer = (given: Arguments) => string | undefined;

function unmet(conditions: readonly Condition[], given: Arguments): Condition[] {
  const asked = (value: Value): Value => (isVariable(value) ? asValue(given.get(value) ?? value) : value);
  const parameters = new Map<Value, Value>();
  return conditions.filter(({ values, among }) => {
    const fits = (value: Value, other: Value): boolean =>
      (isVariable(value) ? (parameters.get(value) ?? other) : value) === other;
    const match = among.find((others) => values.every((value, at) => fits(value, asked(others[at]))));
    for (const [at, value] of values.entries()) if (match && isVariable(value)) parameters.set(value, asked(match[at]));
    return !match;
  });
}

/**
 * Tells which workload query an asked one is, for monitoring: the same query up to its names, free orders and
 * parameters, or else one that differs only in the constants of expressions, in lists or in pages. No answer depends on it.
 */
export class WorkloadNames {
  private readonly byShape = new Map<number, Candidate[]>();

  constructor(workload: readonly { readonly name: string; readonly query: Query }[]) {
    // Where two fit, the one with more constants of its own says more.
    for (const { name, query } of workload.toSorted((a, b) => a.query.parameters.length - b.query.parameters.length)) {
      const { shape, facts } = factsOf(query);
      const candidates = this.byShape.get(shape) ?? [];
      candidates.push({ name, facts });
      this.byShape.set(shape, candidates);
    }
  }

  namerFor(query: Query): Namer {
    const { shape, facts } = factsOf(query);
    const mayAgree = (values: readonly Value[], others: readonly Value[]): boolean =>
      values.every((value, at) => isVariable(value) || isVariable(others[at]) || value === others[at]);
    const candidates = (this.byShape.get(shape) ?? []).flatMap(({ name, facts: known }) => {
      const conditions = known.map(({ shape: wanted, values, isAtom }) => ({
        values,
        isAtom,
        among: facts
          .filter((fact) => fact.shape === wanted && mayAgree(values, fact.values))
          .map((fact) => fact.values),
      }));
      if (conditions.some(({ isAtom, among }) => isAtom && among.length === 0)) return [];
      const isOpen = ({ values, among }: Condition): boolean =>
        among.length === 0 || [values, ...among].flat().some(isVariable);
      return [{ name, conditions: conditions.filter(isOpen) }];
    });
    const hangsOnArguments = ({ isAtom, values, among }: Condition): boolean =>
      isAtom && values.some((value, at) => !isVariable(value) && among.some((others) => isVariable(others[at])));
    if (candidates.length === 1 && !candidates[0].conditions.some(hangsOnArguments)) return () => candidates[0].name;
    return (given) => {
      let neighbour: string | undefined;
      for (const { name, conditions } of candidates) {
        const failed = unmet(conditions, given);
        if (failed.length === 0) return name;
        if (!failed.some(({ isAtom }) => isAtom)) neighbour ??= name;
      }
      return neighbour;
    };
  }
}
