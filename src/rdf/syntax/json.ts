import { JSONParser } from '@streamparser/json';
import { printable } from '../escapes.js';
import { InputError } from '../input-error.js';
import { tooDeep } from './syntax-parser.js';

/** Whatever the setting: the expansion of JSON-LD is recursive. */
const MAX_DEPTH = 100;

/** `JSON.parse` gives the position of some mistakes only. */
function faultyLine(text: string): number {
  const parser = new JSONParser({ paths: [], keepStack: false });
  const lines = text.split(/\r\n?|\n/);
  let failed = false;
  parser.onError = (): void => {
    failed = true;
  };
  const index = lines.findIndex((line) => {
    parser.write(`${line}\n`);
    return failed;
  });
  return index + 1 || lines.length;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as SyntaxError).message.replace(/(?: in JSON)? at position.*| is not valid JSON$/s, '');
    throw new InputError('SYNTAX', `Not valid JSON: ${printable(cause)}.`, { line: faultyLine(text) });
  }
}

function check(value: unknown, depth: number, maxDepth: number): void {
  // From 10^21 on, JSON-LD makes a number a double, which may be rounded.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    if (Math.abs(value) >= 1e21 && Number.isFinite(value)) return;
    throw new InputError('UNSUPPORTED', `A number near ${value} cannot be read exactly. Write it as a typed string.`);
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth > maxDepth) throw tooDeep('Brackets', maxDepth);
  if (depth > MAX_DEPTH) {
    throw new InputError('LIMIT_EXCEEDED', `Brackets nest more than ${MAX_DEPTH} deep, the most for JSON-LD.`);
  }
  for (const member of Object.values(value)) check(member, depth + 1, maxDepth);
}

export function parseJsonDocument(text: string, maxDepth: number): object {
  const document = parse(text);
  if (typeof document !== 'object' || document === null)
    throw new InputError('SYNTAX', 'A JSON-LD document is an object or an array.', { line: 1 });
  check(document, 1, maxDepth);
  return document;
}

/** RFC 8785. */
export function canonicalJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  const members = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${canonicalJson(member)}`).join(',')}}`;
}
