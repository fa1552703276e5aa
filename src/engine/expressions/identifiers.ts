import { bytesToHex } from '@noble/hashes/utils.js';
import { escapeIri } from '../../rdf/escapes.js';
import { resolveIri } from '../../rdf/resolve-iri.js';
import { hasScheme } from '../../rdf/term.js';
import { NAME_CHARACTER, NAME_START_CHARACTER } from './character-classes.js';
import { isSimple, type Value } from './value.js';

/** What a local name cannot reach into. An address keeps its first character, as in Jena. */
const BARRIER = new RegExp(`^mailto:[^%]|%..|:|(?!${NAME_CHARACTER}).`, 'gsu');
const NAME_START = new RegExp(`${NAME_START_CHARACTER}|$`, 'u');

/** The local name is the longest ending that is an XML name without a colon: `b2` of `urn:a/1b2`, and nothing of `urn:a/12`. */
export function splitIri(iri: string): [namespace: string, localName: string] {
  let start = 0;
  for (const barrier of iri.matchAll(BARRIER)) start = barrier.index + barrier[0].length;
  start += iri.slice(start).search(NAME_START);
  return [iri.slice(0, start), iri.slice(start)];
}

/** IRI(): an error unless the result is an absolute IRI. */
export function iriValue(value: Value, baseIri: string | undefined): Value | undefined {
  if (!isSimple(value)) return value.type === 'iri' ? value : undefined;
  const resolved = resolveIri(value.text, baseIri);
  return hasScheme(resolved) && escapeIri(resolved) === resolved ? { type: 'iri', term: `<${resolved}>` } : undefined;
}

/** Version 4. Browsers offer `crypto.randomUUID` only to pages served over HTTPS. */
export function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = 0x40 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
