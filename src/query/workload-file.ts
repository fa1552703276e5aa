import { excerpt } from '../rdf/escapes.js';
import { InputError } from '../rdf/input-error.js';

export interface QueryHeader {
  weight?: number;
  /** Names without their "?". */
  parameters?: string[];
}

const SETTING = /^#\+\s*([\w-]+)\s*:(.*)$/;
const NUMBER = /^\+?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const VARIABLE = /^[?$]?([\p{L}\p{N}_][\p{L}\p{N}\p{M}_\u00B7\u203F\u2040]*)$/u;

function readWeight(value: string, line: number): number {
  const weight = NUMBER.test(value) ? Number(value) : Number.NaN;
  if (weight > 0 && Number.isFinite(weight)) return weight;
  const message = `The weight must be a number above zero, such as 20 or 0.5, not ${excerpt(value)}.`;
  throw new InputError('INVALID_VALUE', message, { line });
}

function readParameters(value: string, line: number): string[] {
  const names = new Set<string>();
  for (const word of value.split(/[\s,]+/).filter(Boolean)) {
    const name = VARIABLE.exec(word)?.[1];
    if (!name) throw new InputError('INVALID_VALUE', `The parameter ${excerpt(word)} is no variable name.`, { line });
    if (names.has(name))
      throw new InputError('INVALID_VALUE', `The parameter ${excerpt(name)} is listed twice.`, { line });
    names.add(name);
  }
  return [...names];
}

/** The `#+ name: value` comments that stand before the query, above or among its BASE and PREFIX lines. */
export function readQueryHeader(text: string): QueryHeader {
  const header: QueryHeader = {};
  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [written.trim(), index + 1];
    if (!/^(?:$|#|(?:PREFIX|BASE)\b[^{]*$)/i.test(content)) break;
    if (!/^#\+\s*\w/.test(content)) continue;
    const [, spelling, value] = SETTING.exec(content) ?? [];
    if (!spelling) throw new InputError('SYNTAX', `Expected '#+ name: value', not ${excerpt(content)}.`, { line });
    const name = spelling.toLowerCase();
    if (name !== 'weight' && name !== 'parameters') {
      const message = `Unknown setting ${excerpt(spelling)}. A '#+' comment sets 'weight' or 'parameters'.`;
      throw new InputError('INVALID_VALUE', message, { line });
    }
    if (name in header) throw new InputError('INVALID_VALUE', `'${name}' is set twice.`, { line });
    const setting = value.replace(/\s#.*/, '').trim();
    if (name === 'weight') header.weight = readWeight(setting, line);
    else header.parameters = readParameters(setting, line);
  }
  return header;
}
