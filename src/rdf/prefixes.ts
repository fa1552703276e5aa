import { isIri } from './term.js';
import { OWL, RDF, RDFS, XSD } from './vocabulary.js';

export interface Shortener {
  readonly prefixes: [name: string, namespace: string][];
  /** A prefixed name for an IRI of a listed namespace; anything else as it is. */
  shorten(slot: string): string;
}

const WELL_KNOWN = new Map([
  [RDF, 'rdf'],
  [RDFS, 'rdfs'],
  [OWL, 'owl'],
  [XSD, 'xsd'],
]);

function split(slot: string): [namespace: string, local: string] | undefined {
  const cut = Math.max(slot.lastIndexOf('/'), slot.lastIndexOf('#')) + 1;
  const local = slot.slice(cut, -1);
  const isSplittable = isIri(slot) && cut > 0 && slot[cut - 2] !== '/' && /^[A-Za-z_][\w-]*$/.test(local);
  return isSplittable ? [slot.slice(1, cut), local] : undefined;
}

/** From the namespace's last word, so that it has the same name wherever it is printed. */
function nameOf(namespace: string): string {
  const words = namespace.split(/[/#]/).map((segment) => /^(?:www\.)?([A-Za-z][A-Za-z0-9-]*)/.exec(segment)?.[1]);
  return WELL_KNOWN.get(namespace) ?? words.findLast(Boolean)?.toLowerCase() ?? 'ns';
}

/** Prefixes, valid in SPARQL, for the IRIs among `slots`. Of namespaces with one name the first is shortened. */
export function shortener(slots: Iterable<string>): Shortener {
  const namespaces = new Map<string, string>();
  for (const slot of slots) {
    const namespace = split(slot)?.[0];
    if (namespace && !namespaces.has(nameOf(namespace))) namespaces.set(nameOf(namespace), namespace);
  }
  const names = new Map([...namespaces].map(([name, namespace]) => [namespace, name]));
  return {
    prefixes: [...namespaces].sort(),
    shorten(slot: string): string {
      const parts = split(slot);
      return parts && names.has(parts[0]) ? `${names.get(parts[0])}:${parts[1]}` : slot;
    },
  };
}
