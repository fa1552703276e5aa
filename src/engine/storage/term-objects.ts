import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { unescapeText } from '../../rdf/escapes.js';
import { toRdfJs } from '../../rdf/term.js';
import { remembered } from '../remembered.js';

const [IRI_START, QUOTE] = [0x3c, 0x22];
const factory = new DataFactory();
// A value may start with U+FEFF, which a decoder drops unless it is told not to.
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Gives what `toRdfJs` does, from UTF-8 and in less memory: a value is decoded on its own, since a slice would keep
 * the whole term's text alive, and literals share their datatypes.
 */
export function termDecoder(): (utf8: Uint8Array) => RDF.Term {
  const kinds = new Map<string, string | RDF.NamedNode>();
  return (utf8) => {
    const valueUpTo = (end: number): string => unescapeText(decoder.decode(utf8.subarray(1, end)));
    if (utf8[0] === IRI_START) return factory.namedNode(valueUpTo(-1));
    if (utf8[0] !== QUOTE) return toRdfJs(decoder.decode(utf8));
    const end = utf8.lastIndexOf(QUOTE);
    if (end === utf8.length - 1) return factory.literal(valueUpTo(end));
    const suffix = decoder.decode(utf8.subarray(end + 1));
    const kind = remembered(kinds, suffix, () => {
      const { language, datatype } = toRdfJs(`""${suffix}`) as RDF.Literal;
      return language || datatype;
    });
    return factory.literal(valueUpTo(end), kind);
  };
}
