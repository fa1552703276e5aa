import { DocumentParser } from './syntax/document.js';
import type { Term, Triple } from './term.js';
import { streamText } from './text-stream.js';

export { RDF_MEDIA_TYPES } from './syntax/document.js';

export interface ReadOptions {
  /** Detected from the content when absent. */
  readonly mediaType?: string;
  /** Without one, a relative IRI is an error unless the document declares its own base. */
  readonly baseIri?: string;
  /** Starts every blank node label, to keep those of different files apart: a valid label such as `u1_`. */
  readonly blankPrefix: string;
}

/** In V8 a substring keeps its whole source alive, so each term that a caller kept would hold on to a piece of the file. */
function detached(term: Term): Term {
  return ` ${term}`.slice(1);
}

/** The triples of one document, gzipped or not, in batches that are never empty. Throws `InputError`. */
export async function* readTriples(
  input: AsyncIterable<Uint8Array>,
  { mediaType, baseIri, blankPrefix }: ReadOptions,
): AsyncIterable<Triple[]> {
  const batch: Triple[] = [];
  const emit = (triple: Triple): void => {
    batch.push([detached(triple[0]), detached(triple[1]), detached(triple[2])]);
  };
  const parser = new DocumentParser({ baseIri, blankPrefix, emit }, mediaType);
  for await (const text of streamText(input)) {
    parser.write(text);
    if (batch.length > 0) yield batch.splice(0);
  }
  parser.end();
  if (batch.length > 0) yield batch;
}
