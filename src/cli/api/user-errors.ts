import { InputError } from '../../rdf/input-error.js';
import { locate, type Mistake } from '../failure.js';

/** The file or the option that a path into a mutation's input came from. */
export type OriginOf = (path: readonly string[]) => string | undefined;

/** What a mutation made, or an error with a line for each of the mistakes that it found. */
export function accepted<Made>(
  made: Made | null | undefined,
  mistakes: readonly (Mistake & { readonly path: readonly string[] })[],
  originOf: OriginOf = () => undefined,
): Made {
  if (made) return made;
  throw new InputError('INVALID_VALUE', mistakes.map((mistake) => locate(originOf(mistake.path), mistake)).join('\n'));
}
