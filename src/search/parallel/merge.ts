import type { PatternRewriting } from '../../query/rewriting.js';
import {
  type Recommendation,
  relativeCostReduction,
  type SearchOutcome,
  type SearchProgress,
  type StopReason,
} from '../outcome.js';
import { sumOfCosts } from '../report/costs.js';
import { rewritingText } from '../report/rewriting-text.js';
import type { Part } from './split.js';

/** The whole search stopped for the first of these that any part did. */
const PRECEDENCE: readonly StopReason[] = ['CANCELLED', 'MEMORY_LIMIT', 'TIME_LIMIT', 'COMPLETED'];

function sumOf<Item>(items: readonly Item[], figure: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + figure(item), 0);
}

function boundOf(parts: readonly { readonly lowerBound?: number }[]): number | undefined {
  const isKnown = parts.every(({ lowerBound }) => lowerBound !== undefined);
  return isKnown ? sumOf(parts, ({ lowerBound = 0 }) => lowerBound) : undefined;
}

export function mergeProgress(parts: readonly SearchProgress[]): SearchProgress {
  const [created, duplicates, discarded, explored] = (['created', 'duplicates', 'discarded', 'explored'] as const).map(
    (kind) => sumOf(parts, ({ states }) => states[kind]),
  );
  return {
    seconds: Math.max(...parts.map(({ seconds }) => seconds)),
    initialCost: sumOf(parts, ({ initialCost }) => initialCost),
    bestCost: sumOf(parts, ({ bestCost }) => bestCost),
    lowerBound: boundOf(parts),
    states: { distinct: created - duplicates + 1, created, duplicates, discarded, explored },
  };
}

/** Views are numbered anew, in the order in which the whole workload needs them. */
function mergeQueries(
  parts: readonly Part[],
  recommendations: readonly Recommendation[],
): Pick<Recommendation, 'views' | 'rewritings' | 'reasons'> {
  const places = parts.flatMap(({ queries }, part) => queries.map((query, at) => ({ query, part, at })));
  const views: Recommendation['views'][number][] = [];
  const numbers = parts.map(() => new Map<number, number>());
  const merged = places
    .sort((a, b) => a.query - b.query)
    .map(({ part, at }) => {
      const { views: own, rewritings, reasons } = recommendations[part];
      const renumber = <Read extends { readonly view: number }>(read: Read): Read => {
        const view =
          numbers[part].get(read.view) ?? views.push({ ...own[read.view], name: `v${views.length + 1}` }) - 1;
        numbers[part].set(read.view, view);
        return { ...read, view };
      };
      const renumberAll = (pattern: PatternRewriting): PatternRewriting => ({
        ...pattern,
        terms: pattern.terms.map((term) => ({ ...term, reads: term.reads.map(renumber) })),
      });
      const rewriting = { ...rewritings[at], patterns: rewritings[at].patterns.map(renumberAll) };
      const plan = reasons[at].plan.map((step) => (step.read ? { ...step, read: renumber(step.read) } : step));
      return { rewriting: { ...rewriting, text: rewritingText(rewriting, views) }, reasons: { ...reasons[at], plan } };
    });
  return { views, rewritings: merged.map(({ rewriting }) => rewriting), reasons: merged.map(({ reasons }) => reasons) };
}

function mergeRecommendations(parts: readonly Part[], recommendations: readonly Recommendation[]): Recommendation {
  const [cost, initialCost] = (['cost', 'initialCost'] as const).map((which) => ({
    ...sumOfCosts(recommendations.map((own) => own[which])),
    // The same sum as the progress has.
    total: sumOf(recommendations, (own) => own[which].total),
  }));
  const instead = recommendations.flatMap(({ costOfAtomsInstead }) => costOfAtomsInstead ?? []);
  const warnings = recommendations.flatMap((own) => own.warnings);
  return {
    cost,
    initialCost,
    relativeCostReduction: relativeCostReduction(initialCost.total, cost.total),
    lowerBound: boundOf(recommendations),
    ...mergeQueries(parts, recommendations),
    costOfAtomsInstead: instead.length === parts.length ? sumOfCosts(instead) : undefined,
    evaluationOverTriples: sumOf(recommendations, ({ evaluationOverTriples = 0 }) => evaluationOverTriples),
    warnings: [...new Map(warnings.map((warning) => [warning.message, warning])).values()],
  };
}

/** The parts share no view, so their costs and their bounds add up. */
export function mergeOutcomes(parts: readonly Part[], outcomes: readonly SearchOutcome[]): SearchOutcome {
  const state = outcomes.flatMap(({ state: own = [] }, part) =>
    own.map(({ view, uses }) => ({ view, uses: uses.map((use) => ({ ...use, goal: parts[part].goals[use.goal] })) })),
  );
  return {
    stopReason: PRECEDENCE.find((reason) => outcomes.some(({ stopReason }) => stopReason === reason)) ?? 'BOUND_MET',
    progress: mergeProgress(outcomes.map(({ progress }) => progress)),
    state: outcomes[0].state && state,
    recommendation: mergeRecommendations(
      parts,
      outcomes.map(({ recommendation }) => recommendation),
    ),
  };
}
