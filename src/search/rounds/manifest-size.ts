import type { Recommendation } from '../outcome.js';

/** Header, checksum, padding, and the manifest's name and version. */
const FRAME_BYTES = 128;
const VIEW_FRAME_BYTES = 16;

export function jsonBytes(data: unknown): number {
  return new TextEncoder().encode(JSON.stringify(data)).length;
}

/** What a snapshot holds besides rows and terms: the views' definitions, and the rest, which is mostly rewritings. */
export function manifestSize(
  { views, rewritings }: Recommendation,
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
