import type { Calibration } from '../../cost/calibrated/calibration.js';
import { CorrelationEstimator } from '../../cost/calibrated/estimator.js';
import { CalibratedModel } from '../../cost/calibrated/model.js';
import type { ViewCost } from '../../cost/model.js';
import type { Statistics } from '../../cost/statistics.js';
import { DEFAULT_WEIGHTS } from '../../cost/weights.js';
import { TermCodes } from '../../query/coded/coded.js';
import type { Recommendation } from '../outcome.js';

export type Contents = Pick<Recommendation, 'views' | 'rewritings'>;

/** Header, checksum, padding, and the manifest's name and version. */
const FRAME_BYTES = 128;
const VIEW_FRAME_BYTES = 16;

export function jsonBytes(data: unknown): number {
  return new TextEncoder().encode(JSON.stringify(data)).length;
}

/** What a snapshot holds besides rows and terms: the views' definitions, and the rest, which is mostly rewritings. */
function manifestSize(
  { views, rewritings }: Contents,
  workloadBytes: number,
): { bytesPerAtom: number; fixedBytes: number } {
  const definitions = views.map(({ name, head, atoms, nonLiteral, counted }) => ({
    name,
    head,
    atoms,
    nonLiteral,
    counted,
  }));
  const atoms = views.reduce((sum, view) => sum + view.atoms.length, 0);
  return {
    bytesPerAtom: (jsonBytes(definitions) + VIEW_FRAME_BYTES * views.length) / Math.max(1, atoms),
    fixedBytes:
      FRAME_BYTES + workloadBytes + jsonBytes(rewritings.map((rewriting) => ({ ...rewriting, text: undefined }))),
  };
}

export function sizesOf(
  { views }: Contents,
  statistics: Statistics,
  calibration: Calibration,
): (ViewCost & { isMeasured: boolean })[] {
  const terms = new TermCodes();
  const estimator = new CorrelationEstimator(statistics, calibration, terms);
  const model = new CalibratedModel(estimator, DEFAULT_WEIGHTS);
  return views.map((view) => {
    const coded = terms.encode(view);
    return { ...model.view(coded), isMeasured: estimator.countOf(coded) !== undefined };
  });
}

export function totalBytes(sizes: readonly ViewCost[]): number {
  return sizes.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** The calibration under which the views add up to their whole snapshot. */
export function withManifest(
  contents: Contents,
  statistics: Statistics,
  calibration: Calibration,
  workloadBytes = 0,
): Calibration {
  const { bytesPerAtom, fixedBytes } = manifestSize(contents, workloadBytes);
  const bare = { ...calibration, bytesPerAtom, overhead: 1 };
  const bytes = totalBytes(sizesOf(contents, statistics, bare));
  return bytes > 0 ? { ...bare, overhead: 1 + fixedBytes / bytes } : bare;
}
