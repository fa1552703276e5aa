import { Parser } from 'n3';

interface LocatedToken {
  readonly line: number;
  /** From 0. */
  readonly start: number;
  readonly end: number;
}

interface Fault {
  readonly line?: number;
  readonly token?: LocatedToken;
  readonly previousToken?: LocatedToken;
}

/** The text is parsed again, in one go. */
const MAX_CHARACTERS = 1_000_000;

function firstFault(text: string): Fault {
  try {
    new Parser({ format: 'application/trig' }).parse(text);
    return {};
  } catch (error) {
    return (error as { context?: Fault }).context ?? {};
  }
}

/** Where on that line a TriG text breaks the grammar, from 1, if that can be told. It takes the whole text. */
export function faultColumn(text: string, line: number): number | undefined {
  const { line: found, token, previousToken } = text.length <= MAX_CHARACTERS ? firstFault(text) : ({} as Fault);
  if (found !== line) return undefined;
  if (token) return token.start + 1;
  // What is no token at all starts after the last one.
  const from = previousToken?.line === line ? previousToken.end : 0;
  const ahead = (text.split(/\r\n|\r|\n/)[line - 1] ?? '').slice(from).search(/\S/);
  return ahead < 0 ? undefined : from + ahead + 1;
}
