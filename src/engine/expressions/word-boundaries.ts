// RE2's `\b` knows only ASCII's letters, so it would find a boundary in the middle of "café". A text with other letters is
// therefore searched with each character framed by two copies of an ASCII one of its kind: "é!" becomes "wéw ! ". The
// pattern steps over the frames, and its `\b`, `^` and `$` see only those.

const WORD_CHARACTER = /[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]/u;
const WORD_CHARACTER_BEYOND_ASCII = new RegExp(`(?!\\w)${WORD_CHARACTER.source}`, 'u');

export function needsFrames(text: string): boolean {
  return WORD_CHARACTER_BEYOND_ASCII.test(text);
}

export function framed(text: string): string {
  return text.replace(/./gsu, (character) => {
    const frame = character === '\n' ? '\n' : WORD_CHARACTER.test(character) ? 'w' : ' ';
    return frame + character + frame;
  });
}

export function unframed(text: string): string {
  return text.replace(/.(.)./gsu, '$1');
}

/** From a pattern for one character, in RE2's syntax, to one for that character in its frame. */
export function framedAtom(atom: string): string {
  return `(?:(?s:.)${atom}(?s:.))`;
}
