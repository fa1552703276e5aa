/** The weights of Section 3.3. */
export interface CostWeights {
  /** cs */
  readonly storage: number;
  /** cr */
  readonly evaluation: number;
  /** cm */
  readonly maintenance: number;
  /** c1 */
  readonly io: number;
  /** c2 */
  readonly cpu: number;
  /** f */
  readonly fanOut: number;
}

/** The values of the paper's Section 6. */
export const DEFAULT_WEIGHTS: CostWeights = { storage: 1, evaluation: 1, maintenance: 0.5, io: 1, cpu: 1, fanOut: 2 };
