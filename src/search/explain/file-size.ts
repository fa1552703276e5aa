import type { Calibration } from '../../cost/calibrated/calibration.js';
import type { Statistics } from '../../cost/statistics.js';
import { estimatedBytesOf } from '../outcome.js';
import { type Contents, sizesOf, totalBytes, withManifest } from '../rounds/manifest-size.js';

/**
 * The snapshot's size with other views than the recommended ones. The calibrated model spreads the manifest and the
 * dictionary over the views, as if both shrank with them. But the queries stay, and so do the terms of their answers.
 */
export function fileBytesInstead(
  other: Contents,
  recommended: Contents,
  statistics: Statistics,
  calibration: Calibration,
): number {
  const [after, before] = [other, recommended].map((contents) => {
    const [whole, rest] = [calibration, { ...calibration, dictionaryShare: 0 }].map((known) =>
      totalBytes(sizesOf(contents, statistics, withManifest(contents, statistics, known))),
    );
    return { whole, rest, dictionary: whole - rest };
  });
  const textsAndSchema = Math.max(0, estimatedBytesOf(recommended.views) - before.whole);
  return textsAndSchema + after.rest + Math.max(after.dictionary, before.dictionary);
}
