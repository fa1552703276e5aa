import { bytesToHex } from '@noble/hashes/utils.js';
import { escapeIri } from '../../rdf/escapes.js';
import { resolveIri } from '../../rdf/resolve-iri.js';
import { hasScheme } from '../../rdf/term.js';
import { isSimple, type Value } from './value.js';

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
