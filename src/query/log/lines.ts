import type { ReadLimits } from '../../rdf/read-limits.js';
import { encodingOf } from '../../rdf/text.js';
import { uncompressed } from '../../rdf/text-stream.js';

/** The longest query, with every character escaped, and room for the rest of a line. */
export const MAX_LINE_CHARACTERS = 4_000_000;
/** Higher than for RDF, since a log may be one query over and over. */
const MAX_EXPANSION = 500;

/**
 * The lines of a file, gzipped or not, in batches, with null for one that is too long. A byte that is no valid text becomes
 * U+FFFD, so that it spoils only its own line.
 */
export async function* linesOf(
  input: AsyncIterable<Uint8Array>,
  limits?: ReadLimits,
): AsyncGenerator<(string | null)[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let open: string | null = '';
  let endedInCr = false;
  const extended = (more: string): string | null =>
    open === null || open.length + more.length > MAX_LINE_CHARACTERS ? null : open + more;

  for await (const chunk of uncompressed(
    input,
    limits && { maxBytes: limits.decompressedBytes, maxExpansion: MAX_EXPANSION },
  )) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text = decoder.decode(chunk, { stream: true });
    if (text === '') continue;
    const [first, ...others] = text.slice(endedInCr && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    endedInCr = text.endsWith('\r');
    open = extended(first);
    yield others.map((next) => {
      const ended = open;
      open = '';
      open = extended(next);
      return ended;
    });
  }
  open = extended(decoder?.decode() ?? '');
  if (open !== '') yield [open];
}
