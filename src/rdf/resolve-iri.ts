import { hasScheme } from './term.js';

const COMPONENTS = /^([A-Za-z][A-Za-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

function withoutDotSegments(path: string): string {
  const segments = path.split('/');
  const floor = path.startsWith('/') ? 1 : 0;
  const kept: string[] = [];
  for (const [at, segment] of segments.entries()) {
    if (segment === '..' && kept.length > floor) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (at === segments.length - 1) kept.push('');
  }
  return kept.join('/');
}

/** RFC 3986, Section 5.2, with no normalization, which rules out `URL`. Without a base the reference stays as it is. */
export function resolveIri(reference: string, base: string | undefined): string {
  if (base === undefined || hasScheme(reference)) return reference;
  const [, , authority, path = '', query, fragment = ''] = COMPONENTS.exec(reference) ?? [];
  const [, scheme = '', baseAuthority = '', basePath = '', baseQuery = ''] = COMPONENTS.exec(base) ?? [];
  if (authority === undefined && path === '')
    return scheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority && !basePath ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const fullPath = authority !== undefined || path.startsWith('/') ? path : folder + path;
  return scheme + (authority ?? baseAuthority) + withoutDotSegments(fullPath) + (query ?? '') + fragment;
}
