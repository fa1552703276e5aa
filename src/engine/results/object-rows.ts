import type * as RDF from '@rdfjs/types';
import { UNBOUND } from '../rows/relation.js';
import type { Row } from './answer.js';

type Columns = readonly Int32Array[];
type TermOf = (id: number) => RDF.Term;
type RowMaker = (columns: Columns, row: number, termOf: TermOf) => Row;
type RangeMaker = (columns: Columns, start: number, end: number, termOf: TermOf) => Row[];

/** Makes a new object of each row. */
export type ObjectRows = (size: number, columns: Columns, termOf: TermOf) => Row[];

/**
 * A collection that meets a long array makes it old at once, and with it every row that is stored in it later.
 * Short arrays die young, with their rows.
 */
const ROWS_PER_PIECE = 8192;

/** A page's content security policy reports even an attempt to generate code, so none is made in a browser. */
let mayGenerateCode = globalThis.process?.versions?.node !== undefined;
let functionsGenerated = 0;

function rowMaker(names: readonly string[]): RowMaker {
  // Assigning to `__proto__` sets the prototype, unless the object already has such a property of its own.
  const blank: object | null = names.includes('__proto__') ? Object.fromEntries(names.map((name) => [name, 0])) : null;
  return (columns, row, termOf) => {
    const bindings = (blank ? { ...blank } : {}) as Row;
    for (let at = 0; at < names.length; at++) {
      const id = columns[at][row];
      if (id !== UNBOUND) bindings[names[at]] = termOf(id);
      else if (blank) delete bindings[names[at]];
    }
    return bindings;
  };
}

/**
 * Code that knows the names is several times quicker, and its rows are smaller. Names enter it only as JSON strings.
 * Rows with an unbound variable are left to `makeRow`. The others are plain objects too, but come from a constructor:
 * after one long answer, V8 may put all that an object literal makes into the old generation, at twenty times the cost.
 */
function generated(names: readonly string[], makeRow: RowMaker): RangeMaker {
  const each = (print: (at: number) => string, separator: string): string =>
    names.map((_, at) => print(at)).join(separator);
  const source = `function Row(${each((at) => `term${at}`, ', ')}) {
    ${each((at) => `this[${JSON.stringify(names[at])}] = term${at};`, ' ')}
  }
  Row.prototype = Object.prototype;
  return function makeRange(columns, start, end, termOf) {
    const rows = new Array(end - start);
    const ${each((at) => `column${at} = columns[${at}]`, ', ')};
    for (let row = start; row < end; row++) {
      const ${each((at) => `id${at} = column${at}[row]`, ', ')};
      rows[row - start] = ${each((at) => `id${at} === ${UNBOUND}`, ' || ')}
        ? makeRow(columns, row, termOf)
        : new Row(${each((at) => `termOf(id${at})`, ', ')});
    }
    return rows;
  }`;
  // V8 optimises equal sources as one, and could then inline none of their constructors.
  return new Function('makeRow', `${source} // ${++functionsGenerated}`)(makeRow);
}

function rangeMaker(names: readonly string[]): RangeMaker {
  const makeRow = rowMaker(names);
  if (mayGenerateCode && names.length > 0 && !names.includes('__proto__')) {
    try {
      return generated(names, makeRow);
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      mayGenerateCode = false;
    }
  }
  return (columns, start, end, termOf) => {
    const rows: Row[] = new Array(end - start);
    for (let row = start; row < end; row++) rows[row - start] = makeRow(columns, row, termOf);
    return rows;
  };
}

/** `names` has one entry for each column. */
export function objectRows(names: readonly string[]): ObjectRows {
  const makeRange = rangeMaker(names);
  return (size, columns, termOf) => {
    if (size <= ROWS_PER_PIECE) return makeRange(columns, 0, size, termOf);
    const pieces: Row[][] = [];
    for (let start = 0; start < size; start += ROWS_PER_PIECE) {
      pieces.push(makeRange(columns, start, Math.min(size, start + ROWS_PER_PIECE), termOf));
    }
    return ([] as Row[]).concat(...pieces);
  };
}
