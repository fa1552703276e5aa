import fc from 'fast-check';
import { expect } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { selectQueries } from './arbitraries.js';
import { oracle, saturate, sortRows } from './oracle.js';
import { loadViews } from './searching.js';

export const workloads = fc.array(selectQueries(4), { minLength: 1, maxLength: 3 });

/** The first makes single atoms pay, the second whole queries, the third few and general views. */
export const weightings = fc.constantFrom(
  { ...DEFAULT_WEIGHTS, evaluation: 0, maintenance: 100, fanOut: 10 },
  { ...DEFAULT_WEIGHTS, storage: 0, maintenance: 0 },
  { ...DEFAULT_WEIGHTS, storage: 0.001, evaluation: 0.001, maintenance: 100, fanOut: 1.1 },
  DEFAULT_WEIGHTS,
);

/** Compares a state's answers with Oxigraph's on the saturated data, and returns how many rows those have. */
export function checker(schema, triples, queries, reasoning) {
  const saturated = oracle(saturate(triples, schema));
  const expected = queries.map(({ sparql, variables }) => sortRows(saturated.select(sparql, variables)));
  const { table } = reasoning === 'PRE_REFORMULATION' ? oracle(triples) : saturated;
  return (state) => {
    const viewSet = loadViews(state, table);
    expect(state.rewritings.map(({ name }) => sortRows(viewSet.answer(name).rows))).toEqual(expected);
    return expected.flat().length;
  };
}

export function isTooLarge(error) {
  if (error.code === 'LIMIT_EXCEEDED') return true;
  throw error;
}
