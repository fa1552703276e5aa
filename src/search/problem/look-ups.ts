import type { CostModel } from '../../cost/model.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import type { TermCodes } from '../../query/coded/coded.js';
import { isVariable, type Slot } from '../../query/conjunctive.js';
import type { DecomposedWorkload, GoalQuery } from './decompose.js';

/**
 * The engine starts a pattern from the values that arrive for a variable: one for a parameter, or those that an earlier
 * pattern has found. Any plan then does that share of its work, so the goal's weight shrinks by it.
 */
export function weighLookUps(
  workload: readonly WorkloadQuery[],
  decomposed: DecomposedWorkload,
  terms: TermCodes,
  model: CostModel,
): DecomposedWorkload {
  const valuesOf = (goal: GoalQuery, variable: Slot): number =>
    Math.max(1, model.rows(terms.encode({ ...goal, head: [variable] })));

  return workload.map(({ query: { parameters, patterns } }, index) => {
    const lookedUp = new Set(patterns.flatMap((pattern) => pattern.lookedUp));
    const found = new Map<Slot, number>();
    const arriving = (variable: Slot): number =>
      parameters.includes(variable) ? 1 : (found.get(variable) ?? Number.POSITIVE_INFINITY);

    return decomposed[index].map((pattern, at) => {
      const given = patterns[at].lookedUp.map((variable) => ({ variable, values: arriving(variable) }));
      const weigh = (goal: GoalQuery): GoalQuery => {
        const presets = Object.keys(goal.presets ?? {}).map((variable) => ({ variable, values: 1 }));
        const shares = [...given, ...presets].flatMap(({ variable, values }) =>
          goal.head.includes(variable) ? [values / valuesOf(goal, variable)] : [],
        );
        const share = Math.min(1, ...shares);
        for (const variable of goal.head.filter((slot) => isVariable(slot) && lookedUp.has(slot))) {
          found.set(variable, Math.max(found.get(variable) ?? 1, share * valuesOf(goal, variable)));
        }
        return { ...goal, weight: goal.weight * share };
      };
      return { ...pattern, terms: pattern.terms.map(({ head, goals }) => ({ head, goals: goals.map(weigh) })) };
    });
  });
}
