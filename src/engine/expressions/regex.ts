import { type Matcher, RE2JS, RE2JSException } from 're2js';
import { pastLimit } from '../past-limit.js';
import { checkLength, type RunState } from './run-state.js';
import { isSimple, type PureFunction, textValue, truthValue, type Value } from './value.js';
import { framed, framedAtom, needsFrames, unframed } from './word-boundaries.js';
import { toRe2Syntax } from './xpath-regex.js';

const MAX_PATTERN_LENGTH = 10_000;
/** Characters times instructions: what one search costs at worst, since it cannot be interrupted. */
const MAX_STEPS = 200_000_000;
const MAX_PATTERNS_KEPT = 32;
const STEPS_TO_COMPILE = 100_000;

interface Program {
  readonly regex: RE2JS;
  readonly size: number;
}

interface Pattern extends Program {
  /** Only a pattern with `\b` or `\B` has one. See word-boundaries.ts. */
  readonly forFrames?: Program;
}

function compile(source: string, flags: string): Pattern | undefined {
  if (source.length > MAX_PATTERN_LENGTH) throw pastLimit('A regular expression has', MAX_PATTERN_LENGTH, 'characters');
  const translated = toRe2Syntax(source, flags);
  if (translated === undefined) return undefined;
  // The translation writes a backslash of the text by its code, so these can only be boundaries.
  const overFrames = /\\[bB]/.test(translated) ? toRe2Syntax(source, flags, framedAtom) : undefined;
  return { ...programOf(translated), forFrames: overFrames === undefined ? undefined : programOf(overFrames) };
}

function programOf(syntax: string): Program {
  try {
    const regex = RE2JS.compile(syntax);
    return { regex, size: regex.programSize() };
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

function announceSearch(program: Program, length: number, run: RunState): void {
  const steps = program.size * length;
  if (steps > MAX_STEPS) throw pastLimit('A regular expression could take', MAX_STEPS, 'steps on one string');
  run.spend(steps);
}

/** The matches of a pattern in one text, from left to right. Its positions have a meaning only for `slice`. */
class Search {
  readonly matcher: Matcher;
  private readonly program: Program;
  private readonly hasFrames: boolean;
  private readonly text: string;
  /** Where the next match may start. Always between two characters. */
  private from = 0;
  private lastEnd = -1;

  constructor(
    pattern: Pattern,
    text: string,
    private readonly run: RunState,
  ) {
    this.program = pattern.forFrames && needsFrames(text) ? pattern.forFrames : pattern;
    this.hasFrames = this.program !== pattern;
    this.text = this.hasFrames ? framed(text) : text;
    this.matcher = this.program.regex.matcher(this.text);
  }

  /** An empty match does not count where the last match ended, so `.*` matches a text once. */
  next(): boolean {
    while (this.from <= this.text.length) {
      announceSearch(this.program, this.text.length - this.from, this.run);
      if (!this.matcher.find(this.from)) break;
      const [start, end] = [this.matcher.start(), this.matcher.end()];
      while (this.from < start) this.skipCharacter();
      // What starts inside a frame is no match in the text itself.
      if (this.from > start) continue;
      if (end > this.lastEnd) {
        this.from = this.lastEnd = end;
        return true;
      }
      this.skipCharacter();
    }
    return false;
  }

  slice(start: number, end?: number): string {
    const part = this.text.slice(start, end);
    return this.hasFrames ? unframed(part) : part;
  }

  group(number: number): string {
    const start = this.matcher.start(number);
    return start < 0 ? '' : this.slice(start, this.matcher.end(number));
  }

  private skipCharacter(): void {
    const frame = this.hasFrames ? 1 : 0;
    this.from += 2 * frame + ((this.text.codePointAt(this.from + frame) ?? 0) > 0xffff ? 2 : 1);
  }
}

/** REGEX, for one place in a query. */
export function regexFunction(run: () => RunState): PureFunction {
  const patternOf = patternCache(run);
  return (input, source, flags?: Value) => {
    const pattern = patternOf(source, flags);
    if (!pattern || input.type !== 'string') return undefined;
    if (pattern.forFrames && needsFrames(input.text)) return truthValue(new Search(pattern, input.text, run()).next());
    announceSearch(pattern, input.text.length, run());
    return truthValue(pattern.regex.test(input.text));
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
  let last: { pattern: Pattern; replacement: string; parts?: readonly (string | number)[] } | undefined;
  return (input, source, replacement, flags?: Value) => {
    const pattern = patternOf(source, flags);
    if (!pattern || input.type !== 'string' || !isSimple(replacement)) return undefined;
    if (last?.pattern !== pattern || last.replacement !== replacement.text) {
      const verbatim = flags?.type === 'string' && flags.text.includes('q');
      const parts = verbatim ? [replacement.text] : parseReplacement(replacement.text, pattern.regex.groupCount());
      last = { pattern, replacement: replacement.text, parts };
    }
    const { parts } = last;
    if (!parts) return undefined;
    const search = new Search(pattern, input.text, run());
    let text = '';
    let at = 0;
    for (; search.next(); at = search.matcher.end()) {
      run().spend(parts.length);
      text += search.slice(at, search.matcher.start());
      for (const part of parts) {
        text += typeof part === 'string' ? part : search.group(part);
        checkLength(text.length);
      }
    }
    return textValue(text + search.slice(at), input.language);
  };
}
