import { compileExpression } from '../../../src/engine/expressions/compile.js';
import { RunState } from '../../../src/engine/expressions/run-state.js';
import { parseValue } from '../../../src/engine/expressions/value.js';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';

/** A term from a number, a boolean, `type:lexical form`, or N-Triples. */
export function term(short) {
  if (typeof short === 'boolean') return term(`boolean:${short}`);
  if (typeof short === 'number') return term(`${Number.isInteger(short) ? 'integer' : 'decimal'}:${short}`);
  return short?.replace(/^([a-zA-Z]+):(.*)$/s, `"$2"^^<${XSD}$1>`);
}

/** A call is an array that starts with its name, which for a cast is `xsd:type`. */
export function expression(short) {
  if (Array.isArray(short))
    return { type: 'call', name: short[0].replace('xsd:', XSD), args: short.slice(1).map(expression) };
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
