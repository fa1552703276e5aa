import { compileExpression } from '../../../src/engine/expressions/compile.js';
import { RunState } from '../../../src/engine/expressions/run-state.js';
import { parseValue } from '../../../src/engine/expressions/value.js';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';

export const NAMESPACES = {
  xsd: XSD,
  fn: 'http://www.w3.org/2005/xpath-functions#',
  math: 'http://www.w3.org/2005/xpath-functions/math#',
  afn: 'http://jena.apache.org/ARQ/function#',
};

const expanded = (name) => name.replace(/^(\w+):/, (whole, prefix) => NAMESPACES[prefix] ?? whole);

/** A term from a number, a boolean, `type:lexical form`, or N-Triples. */
export function term(short) {
  if (typeof short === 'boolean') return term(`boolean:${short}`);
  if (typeof short === 'number') return term(`${Number.isInteger(short) ? 'integer' : 'decimal'}:${short}`);
  return short?.replace(/^([a-zA-Z][a-zA-Z\d]*):(.*)$/s, `"$2"^^<${XSD}$1>`);
}

/** A call is an array that starts with its name, such as `strlen`, `xsd:int` or `fn:round`. */
export function expression(short) {
  if (Array.isArray(short)) return { type: 'call', name: expanded(short[0]), args: short.slice(1).map(expression) };
  return short[0] === '?' ? { type: 'variable', name: short } : { type: 'constant', term: term(short) };
}

export function scopeOf(rows = [{}], run = new RunState()) {
  return {
    variable: (name) => (row) => term(rows[row][name]),
    value: (name) => (row) => (rows[row][name] === undefined ? undefined : parseValue(term(rows[row][name]))),
    exists: (index) => (row) => row === index,
    baseIri: 'http://example.org/a/b',
    run: () => run,
  };
}

export const evaluate = (short) => compileExpression(expression(short), scopeOf())(0);
