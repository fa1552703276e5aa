import { encodingOf } from '../../rdf/text.js';
import { uncompressed } from '../../rdf/text-stream.js';

/** The longest query, with every character escaped, and room for the rest of a line. */
export const MAX_LINE_CHARACTERS = 4_000_000;

/**
 * The lines of a file, gzipped or not, with null for one that is too long. A byte that is no valid text becomes
 * U+FFFD, so that it spoils only its own line.
 */
export async function* linesOf(input: AsyncIterable<Uint8Array>, maxBytes?: number): AsyncGenerator<string | null> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let open: string | null = '';
  let endedInCr = false;
  const extended = (more: string): string | null =>
    open === null || open.length + more.length > MAX_LINE_CHARACTERS ? null : open + more;

  for await (const chunk of uncompressed(input, maxBytes)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text = decoder.decode(chunk, { stream: true });
    if (text === '') continue;
    const [first, ...others] = text.slice(endedInCr && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    endedInCr = text.endsWith('\r');
    open = extended(first);
    for (const next of others) {
      yield open;
      open = '';
      open = extended(next);
    }
  }
  open = extended(decoder?.decode() ?? '');
  if (open !== '') yield open;
}
