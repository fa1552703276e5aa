import { figure, NO_FIGURE, percent } from '../../format.js';
import type { SearchStatus, ShownRecommendationFragment, StopReason } from '../../generated/graphql.js';

export const ENDINGS: Record<StopReason, string> = {
  COMPLETED: 'had nothing left to try',
  BOUND_MET: 'met its lower bound',
  TIME_LIMIT: 'reached its time limit',
  MEMORY_LIMIT: 'reached its memory limit',
  CANCELLED: 'was cancelled',
};

export function titleOf({ name, workload }: { name: string | null; workload: { name: string } }): string {
  return name ?? workload.name;
}

export function isUnderWay({ status }: { status: SearchStatus }): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}

export function sizeOf({ views }: ShownRecommendationFragment): number {
  return views.reduce((sum, { estimatedBytes }) => sum + estimatedBytes, 0);
}

/** How many times the baseline's evaluation cost is this one. */
export function speedUpOf({ cost }: { cost: { evaluation: number } }, baseline: number | null): string {
  return baseline !== null && cost.evaluation > 0
    ? `${figure(Number((baseline / cost.evaluation).toPrecision(2)))}×`
    : NO_FIGURE;
}

/** The most that another choice could still save. */
export function gapOf(cost: number, lowerBound: number | null): string {
  if (lowerBound === null) return NO_FIGURE;
  return percent(cost > 0 ? Math.max(0, 1 - lowerBound / cost) : 0);
}
