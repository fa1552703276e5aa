import type { CodedQuery } from '../../query/coded/coded.js';
import { type CostModel, clamp, maintenanceCost, type ViewCost } from '../model.js';
import type { CostWeights } from '../weights.js';
import type { CorrelationEstimator } from './estimator.js';

/** The engine's work, in look-ups of one key in an index. `npm run bench:calibration` measures these. */
export const WORK = {
  /** Setting up a read, and the join that takes it in. */
  read: 20,
  /** A row that a selection returns. */
  selectedRow: 0.33,
  /** A row of a join's result, with its count. */
  joinedRow: 0.64,
} as const;

/** The exchange rate: to save one look-up in a query of weight 1 is worth this many bytes. */
const BYTES_PER_LOOK_UP = 32;

/** Bytes of the snapshot, and work of the engine. See docs/cost-models.md. */
export class CalibratedModel implements CostModel {
  constructor(
    private readonly estimator: CorrelationEstimator,
    private readonly weights: CostWeights,
  ) {}

  rows(query: CodedQuery): number {
    return this.estimator.rows(query);
  }

  view(query: CodedQuery): ViewCost {
    const { rows, bytes } = this.estimator.size(query);
    const storage = clamp(this.weights.storage * bytes);
    return { rows, bytes, storage, maintenance: maintenanceCost(query, this.weights) };
  }

  /** A view's own columns are used in place, and a selection is one look-up: the view's size plays no part. */
  read(_viewRows: number, resultRows: number, asStored: boolean): number {
    return this.price(this.weights.io, WORK.read + (asStored ? 0 : 1 + WORK.selectedRow * resultRows));
  }

  /** Each row of the smaller side is looked up in the other. */
  join(leftRows: number, rightRows: number, resultRows: number): number {
    return this.price(this.weights.cpu, Math.min(leftRows, rightRows) + WORK.joinedRow * resultRows);
  }

  private price(weight: number, work: number): number {
    return clamp(this.weights.evaluation * clamp(weight * BYTES_PER_LOOK_UP * work));
  }
}
