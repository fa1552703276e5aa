import { checkCharacters, unescapeText } from '../../rdf/escapes.js';
import { InputError, type InputErrorCode, type Place } from '../../rdf/input-error.js';
import { partedAtAddedLine } from './predefined-prefixes.js';

/** Characters that would end or break the string that they stand in. */
const KEPT_ESCAPED: Readonly<Record<string, string>> = {
  '"': '\\"',
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
};

/** A query with its code point escapes replaced (SPARQL 1.1, Section 19.2), which knows where each part was written. */
export class QueryText {
  readonly expanded: string;
  private readonly written: string;
  private readonly shifts: { from: number; by: number }[] = [];

  constructor(sparql: string) {
    this.written = checkCharacters(sparql.replace(/^\uFEFF/, ''));
    let by = 0;
    const escapes = /\\\\|(?:\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8})+/g;
    this.expanded = this.written.replace(escapes, (sequence: string, offset: number): string => {
      const characters = this.at(offset - by, () => unescapeText(sequence));
      const replacement = characters.replace(/["'\\\n\r]/g, (character) => KEPT_ESCAPED[character]);
      by += sequence.length - replacement.length;
      this.shifts.push({ from: offset + sequence.length - by, by });
      return replacement;
    });
  }

  /** `offset` counts in the expanded text. */
  error(code: InputErrorCode, message: string, offset: number | undefined): InputError {
    return new InputError(code, message, offset === undefined ? {} : this.placeOf(offset));
  }

  /** Gives the place to an input error that `read` throws. */
  at<Result>(offset: number | undefined, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw error instanceof InputError ? this.error(error.code, error.message, offset) : error;
    }
  }

  private placeOf(offset: number): Place {
    const shift = this.shifts.findLast(({ from }) => from <= offset)?.by ?? 0;
    const lines = this.written.slice(0, offset + shift).split(/\r\n?|\n/);
    const added = lines.length > 1 && partedAtAddedLine(this.written)[0] ? 1 : 0;
    return { line: lines.length - added, column: lines[lines.length - 1].length + 1 };
  }
}

/** `QueryText.expanded`, and quick for the usual text, which holds nothing to replace or refuse. */
export function expand(sparql: string): string {
  return /[\\\uD800-\uDFFF\uFEFF]/.test(sparql) ? new QueryText(sparql).expanded : sparql;
}
