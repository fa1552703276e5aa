import type { InputError } from '../../rdf/input-error.js';
import { type Limits, limitExceeded } from '../../service/limits.js';

/** Fragments and input values nest without adding a level of fields. They get this many levels on top. */
const SPARE_LEVELS = 64;

export function tooDeep(limits: Limits, what: string, levels: number): InputError {
  return limitExceeded(limits, 'graphqlDepth', `${what} at least ${levels} levels deep`);
}

/** For nesting of any kind, which the parser and the validator follow by recursion. */
export function checkNesting(levels: number, limits: Limits): void {
  if (levels > limits.graphqlDepth + SPARE_LEVELS) throw tooDeep(limits, 'The document nests', levels);
}

function endOfString(text: string, start: number, quotes: string): number {
  const stops = quotes === '"' ? /\\.|"/g : /\\?"""/g;
  stops.lastIndex = start;
  for (let stop = stops.exec(text); stop; stop = stops.exec(text)) if (stop[0] === quotes) return stops.lastIndex;
  return text.length;
}

/**
 * It does without GraphQL's lexer, which keeps an object for each comment and counts none of them.
 * A long name counts as many, since errors repeat it.
 */
export function checkText(text: string, limits: Limits): void {
  const tokens = /"""|#[^\n\r]*|\.\.\.|\w{1,100}|[^\s,]/g;
  let levels = 0;
  for (let count = 1, match = tokens.exec(text); match; count++, match = tokens.exec(text)) {
    if (count > limits.graphqlTokens) {
      throw limitExceeded(limits, 'graphqlTokens', `The document has at least ${count} tokens`);
    }
    const [token] = match;
    if (token.startsWith('"')) tokens.lastIndex = endOfString(text, tokens.lastIndex, token);
    else if (token === '{' || token === '[') checkNesting(++levels, limits);
    else if (token === '}' || token === ']') levels--;
  }
}

export function checkVariables(value: unknown, limits: Limits, level = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (level > limits.graphqlDepth) throw tooDeep(limits, 'The variables nest', level);
  for (const member of Array.isArray(value) ? value : Object.values(value)) checkVariables(member, limits, level + 1);
}
