import { iri, literal, type Term } from '../../../rdf/term.js';
import { XSD } from '../../../rdf/vocabulary.js';

/** The PREFIX declarations of a query's text, by name. */
export type Prefixes = ReadonlyMap<string, string>;

export function prefixesOf(sparql: string): Prefixes {
  const declared = sparql.replace(/^[ \t]*#.*$/gm, '');
  const found = [...declared.matchAll(/\bPREFIX\s+([^\s:]*):\s*<([^>]+)>/gi)];
  return new Map([['xsd', XSD], ...found.map(([, name, namespace]) => [name, namespace] as const)]);
}

const BARE_LITERALS: readonly [spelling: RegExp, datatype: string][] = [
  [/^[+-]?\d+$/, 'integer'],
  [/^[+-]?\d*\.\d+$/, 'decimal'],
  [/^(?:true|false)$/, 'boolean'],
];

function expanded(name: string, prefixes: Prefixes): Term | undefined {
  const [, prefix, local] = /^([^\s:]*):(\S*)$/.exec(name) ?? [];
  return prefixes.has(prefix) ? iri(prefixes.get(prefix) + local) : undefined;
}

/** Reads a value as the query itself would spell it. Anything else is an IRI if it looks like one, or else a string. */
export function termOf(typed: string, prefixes: Prefixes): Term {
  const text = typed.trim();
  if (text.startsWith('"')) return text.replace(/(?<="\^\^)[^<"]+$/, (name) => expanded(name, prefixes) ?? name);
  if (/^(?:<|_:)/.test(text)) return text;
  const datatype = BARE_LITERALS.find(([spelling]) => spelling.test(text))?.[1];
  if (datatype) return literal(text, { datatype: XSD + datatype });
  return expanded(text, prefixes) ?? (/^(?:[a-z]+:\/\/|urn:|mailto:)\S+$/i.test(text) ? iri(text) : literal(text));
}

/** The reverse of `termOf`, so that a value of an answer can be given as a parameter. */
export function spellingOf(term: Term, prefixes: Prefixes): string {
  const lexical = /^"([^"]*)"\^\^/.exec(term)?.[1];
  if (lexical && termOf(lexical, new Map()) === term) return lexical;
  return term.replace(/(?<=^|"\^\^)<([^>"]*)>$/, (whole, address: string) => {
    const fits = ([, namespace]: [string, string]): boolean =>
      address.startsWith(namespace) && /^[\p{L}\p{N}_-]*$/u.test(address.slice(namespace.length));
    const match = [...prefixes].find(fits);
    return match ? `${match[0]}:${address.slice(match[1].length)}` : whole;
  });
}
