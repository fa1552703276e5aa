import { RE2JS, RE2JSException } from 're2js';
import { pastLimit } from '../past-limit.js';
import type { PureFunction } from './functions.js';
import { checkLength, type RunState } from './run-state.js';
import { isSimple, textValue, truthValue, type Value } from './value.js';
import { toRe2Syntax } from './xpath-regex.js';

const MAX_PATTERN_LENGTH = 10_000;
/** Characters times instructions: what one search costs at worst, since it cannot be interrupted. */
const MAX_STEPS = 200_000_000;
const MAX_PATTERNS_KEPT = 32;
const STEPS_TO_COMPILE = 100_000;

interface Pattern {
  readonly program: RE2JS;
  readonly size: number;
  readonly matchesEmpty: boolean;
}

function compile(source: string, flags: string): Pattern | undefined {
  if (source.length > MAX_PATTERN_LENGTH) throw pastLimit('A regular expression has', MAX_PATTERN_LENGTH, 'characters');
  const translated = toRe2Syntax(source, flags);
  if (translated === undefined) return undefined;
  try {
    const program = RE2JS.compile(translated);
    return { program, size: program.programSize(), matchesEmpty: program.test('') };
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    // The syntax has been checked, which leaves the engine's bounds on size.
    throw pastLimit('A regular expression repeats or nests something', 1000, 'times');
  }
}

/** Throws the `InputError` that every use of the pattern would. */
export function checkPattern(source: string, flags: string): void {
  compile(source, flags);
}

function patternCache(run: () => RunState): (source: Value, flags?: Value) => Pattern | undefined {
  const kept = new Map<string, Pattern | undefined>();
  let last: { source: Value; flags?: Value; pattern?: Pattern } | undefined;
  return (source, flags) => {
    if (last?.source === source && last.flags === flags) return last.pattern;
    if (!isSimple(source) || (flags && !isSimple(flags))) return undefined;
    const letters = flags?.text ?? '';
    const key = `${letters.length} ${letters}${source.text}`;
    if (!kept.has(key)) {
      run().spend(STEPS_TO_COMPILE);
      if (kept.size === MAX_PATTERNS_KEPT) kept.clear();
      kept.set(key, compile(source.text, letters));
    }
    last = { source, flags, pattern: kept.get(key) };
    return last.pattern;
  };
}

function announceSearch(pattern: Pattern, length: number, run: RunState): void {
  const steps = pattern.size * length;
  if (steps > MAX_STEPS) throw pastLimit('A regular expression could take', MAX_STEPS, 'steps on one string');
  run.spend(steps);
}

/** REGEX, for one place in a query. */
export function regexFunction(run: () => RunState): PureFunction {
  const patternOf = patternCache(run);
  return (input, source, flags?: Value) => {
    const pattern = patternOf(source, flags);
    if (!pattern || input.type !== 'string') return undefined;
    announceSearch(pattern, input.text.length, run());
    return truthValue(pattern.program.test(input.text));
  };
}

/** Text, and numbers of groups. Undefined if a `$` or a backslash stands alone. */
function parseReplacement(replacement: string, groups: number): (string | number)[] | undefined {
  const parts: (string | number)[] = [];
  for (const [token] of replacement.matchAll(/\\[\\$]|\$\d+|[^\\$]+|./gs)) {
    if (token === '$' || token === '\\') return undefined;
    if (token[0] !== '$') {
      parts.push(token[0] === '\\' ? token[1] : token);
      continue;
    }
    // Digits that would name a group that does not exist are text, all but the first.
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= Math.max(groups, 9)) end++;
    const group = Number(token.slice(1, end));
    parts.push(group <= groups ? group : '', token.slice(end));
  }
  return parts;
}

/** REPLACE, for one place in a query. */
export function replaceFunction(run: () => RunState): PureFunction {
  const patternOf = patternCache(run);
  return (input, source, replacement, flags?: Value) => {
    const pattern = patternOf(source, flags);
    if (!pattern || pattern.matchesEmpty || input.type !== 'string' || !isSimple(replacement)) return undefined;
    const verbatim = flags?.type === 'string' && flags.text.includes('q');
    const parts = verbatim ? [replacement.text] : parseReplacement(replacement.text, pattern.program.groupCount());
    if (!parts) return undefined;
    const matcher = pattern.program.matcher(input.text);
    let text = '';
    for (let at = 0; ; at = matcher.end()) {
      announceSearch(pattern, input.text.length - at, run());
      if (!matcher.find()) return textValue(text + input.text.slice(at), input.language);
      run().spend(parts.length);
      text += input.text.slice(at, matcher.start());
      for (const part of parts) {
        text += typeof part === 'string' ? part : (matcher.group(part) ?? '');
        checkLength(text.length);
      }
    }
  };
}
