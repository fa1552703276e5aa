import { atomCount, type CodedQuery } from '../query/coded/coded.js';
import type { CostWeights } from './weights.js';

export interface ViewCost {
  readonly rows: number;
  readonly bytes: number;
  readonly storage: number;
  readonly maintenance: number;
}

/** Prices the parts of a state. Every cost is already multiplied by its weight, and is finite. */
export interface CostModel {
  /** Estimated distinct rows of a connected query's head. */
  rows(query: CodedQuery): number;
  view(query: CodedQuery): ViewCost;
  /** Getting `resultRows` from a view. `asStored` says that this takes no selection and no projection. */
  read(viewRows: number, resultRows: number, asStored: boolean): number;
  join(leftRows: number, rightRows: number, resultRows: number): number;
}

/** Far enough below the largest number that no sum of estimates overflows. */
const MAX_ESTIMATE = 1e280;

export function clamp(estimate: number): number {
  return Math.min(estimate, MAX_ESTIMATE);
}

export function maintenanceCost(view: CodedQuery, { maintenance, fanOut }: CostWeights): number {
  return clamp(maintenance * clamp(fanOut ** atomCount(view)));
}
