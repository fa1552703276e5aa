import { DEFAULT_READ_LIMITS, type ReadLimits } from './read-limits.js';
import { DocumentParser } from './syntax/document.js';
import { IllFormedIris } from './syntax/ill-formed-iris.js';
import { isBlank, type Term, type Triple } from './term.js';
import { streamText } from './text-stream.js';
import type { ReadWarning } from './warning.js';

export interface ReadOptions {
  /** Detected from the content when absent. */
  readonly mediaType?: string;
  /** Without one, a relative IRI is an error unless the document declares its own base. */
  readonly baseIri?: string;
  /** Starts every blank node label, to keep those of different files apart: a valid label such as `u1_`. */
  readonly blankPrefix: string;
  /** Gives the term to use for a blank node. An `InputError` that it throws is given the triple's line. */
  readonly resolveBlank?: (node: Term) => Term;
  /** Makes an IRI that breaks RFC 3987 a warning instead of an error. */
  readonly allowIllFormedIris?: boolean;
  /** Gives a triple of a named graph its fourth term. Otherwise the graphs of the document are merged. */
  readonly keepsGraphs?: boolean;
  /** Gives the triple to use for one that was read. An `InputError` that it throws is given the triple's line. */
  readonly place?: (triple: Triple) => Triple;
  /** Without them, nesting has its default limit and unpacking has none. */
  readonly limits?: ReadLimits;
  /** Called at the end of the document, once for each kind of warning. */
  readonly warn?: (warning: ReadWarning) => void;
}

/** Far above what a dump of distinct triples shrinks by. */
const MAX_EXPANSION = 200;

/** In V8 a substring keeps its whole source alive, so each term that a caller kept would hold on to a piece of the file. */
function detached(term: Term): Term {
  return ` ${term}`.slice(1);
}

/** The triples of one document, gzipped or not, in batches that are never empty. Throws `InputError`. */
export async function* readTriples(input: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncIterable<Triple[]> {
  const { mediaType, baseIri, blankPrefix, resolveBlank, keepsGraphs, place, limits, warn } = options;
  const batch: Triple[] = [];
  const node = (term: Term): Term => detached(resolveBlank && isBlank(term) ? resolveBlank(term) : term);
  const emit = (triple: Triple): void => {
    const copy: [...Triple] = [node(triple[0]), detached(triple[1]), node(triple[2])];
    if (triple.length > 3) copy.push(node(triple[3]));
    batch.push(place ? place(copy) : copy);
  };
  const illFormed = new IllFormedIris(options.allowIllFormedIris ?? false);
  const checkIri = (value: string): string => illFormed.check(value);
  const { rdfDepth: maxDepth } = limits ?? DEFAULT_READ_LIMITS;
  const parser = new DocumentParser({ baseIri, blankPrefix, maxDepth, emit, keepsGraphs, checkIri, warn }, mediaType);
  for await (const text of streamText(
    input,
    limits && { maxBytes: limits.decompressedBytes, maxExpansion: MAX_EXPANSION },
  )) {
    parser.write(text);
    if (batch.length > 0) yield batch.splice(0);
  }
  parser.end();
  while (await parser.readOn()) if (batch.length > 0) yield batch.splice(0);
  if (batch.length > 0) yield batch;
  const warning = illFormed.warning();
  if (warning) warn?.(warning);
}
