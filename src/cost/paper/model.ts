import type { CodedQuery } from '../../query/coded/coded.js';
import { type CostModel, clamp, maintenanceCost, type ViewCost } from '../model.js';
import type { CostWeights } from '../weights.js';
import type { IndependenceEstimator } from './estimator.js';

/** Section 3.3. The formulas that it leaves open are in docs/cost-models.md. */
export class PaperModel implements CostModel {
  constructor(
    private readonly estimator: IndependenceEstimator,
    private readonly weights: CostWeights,
  ) {}

  rows(query: CodedQuery): number {
    return this.estimator.rows(query);
  }

  view(query: CodedQuery): ViewCost {
    const rows = this.rows(query);
    const bytes = clamp(rows * this.estimator.rowBytes(query));
    return {
      rows,
      bytes,
      storage: clamp(this.weights.storage * bytes),
      maintenance: maintenanceCost(query, this.weights),
    };
  }

  read(viewRows: number, _resultRows: number, asStored: boolean): number {
    const { evaluation, io, cpu } = this.weights;
    return clamp(evaluation * clamp(io * viewRows + (asStored ? 0 : cpu * viewRows)));
  }

  /** A hash join handles each row of its inputs and of its result once. */
  join(leftRows: number, rightRows: number, resultRows: number): number {
    const { evaluation, cpu } = this.weights;
    return clamp(evaluation * clamp(cpu * (leftRows + rightRows + resultRows)));
  }
}
