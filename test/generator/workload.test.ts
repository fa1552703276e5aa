import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { countMatches } from '../../src/generator/match-count.js';
import { Random } from '../../src/generator/random.js';
import { saturatedGraph } from '../../src/generator/saturated-graph.js';
import { QUERY_SHAPES } from '../../src/generator/shapes.js';
import { COMMONALITIES, generateWorkload, SHAPES } from '../../src/generator/workload.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { oracle, saturate } from '../support/oracle.js';
import { commonality, expectWellFormed, patternOf, relatives } from './definitions.js';

const ex = (name) => `<http://example.org/${name}>`;
const DEFAULTS = { shape: 'mixed', queries: 12, atoms: 6, commonality: 'low', seed: 1 };
const generate = (options, graph?) => generateWorkload({ ...DEFAULTS, ...options }, graph);
const kinds = SHAPES.flatMap((shape) => COMMONALITIES.map((level) => [shape, level]));
const range = (length) => Array.from({ length }, (_, at) => at);

describe('free-standing', () => {
  test.each(kinds)('%s queries of %s commonality meet their definition at every size', (shape, commonality) => {
    for (const atoms of [1, 2, 3, 4, 5, 10, 50].filter((size) => shape !== 'cycle' || size > 2)) {
      const options = { shape, commonality, atoms, queries: 11 };
      expectWellFormed(generate(options), options);
    }
  });

  test.each(SHAPES)('under high commonality every %s query has relatives, under low hardly any', (shape) => {
    for (const queries of [2, 3, 5, 21]) {
      expect(Math.min(...relatives(generate({ shape, queries, commonality: 'high' }), 4))).toBeGreaterThan(0);
    }
    expect(commonality(generate({ shape, queries: 100, commonality: 'high' }), 4)).toBeGreaterThanOrEqual(19);
    expect(commonality(generate({ shape, queries: 100 }), 4)).toBeLessThan(0.1);
  });

  test.each(COMMONALITIES)('a mixed workload of %s commonality has even shares', (commonality) => {
    const workload = generate({ queries: 200, commonality });
    const shares = QUERY_SHAPES.map((shape) => workload.filter((query) => query.shape === shape).length);
    expect(shares).toEqual([40, 40, 40, 40, 40]);
  });

  test('the seed decides the workload', () => {
    expect(generate({ seed: 7 })).toEqual(generate({ seed: 7 }));
    for (const seed of [8, 7 + 2 ** 32]) expect(generate({ seed })).not.toEqual(generate({ seed: 7 }));
  });

  test.each([{ atoms: 0 }, { atoms: 51 }, { queries: 1.5 }, { seed: -1 }, { shape: 'cycle', atoms: 2 }])(
    '%o is refused',
    (options) => expect(() => generate(options)).toThrow(/must be a whole number|at least 3 atoms/),
  );
});

describe('on data', async () => {
  const random = new Random(1);
  const node = (at) => (at % 7 === 0 ? `_:b${at}` : ex(`n${at}`));
  const triples = range(60).flatMap((at) => [
    ...range(7).map((property) => [node(at), ex(`p${property}`), node(random.below(60))]),
    [node(at), ex('label'), random.pick(['"a \\"b\\""', '"c\\\\u0041"', '"d"@en', '"e"'])],
  ]);
  const schema = {
    subClassOf: [['_:hidden', ex('Thing')]],
    subPropertyOf: [[ex('p0'), ex('wider')]],
    domain: [[ex('p1'), '_:hidden']],
    range: [[ex('label'), ex('Text')]],
  };
  const graph = await saturatedGraph([triples], schema);
  const reference = oracle(saturate(triples, schema));

  test.each(kinds)('%s queries of %s commonality have answers', (shape, commonality) => {
    const workload = generate({ shape, commonality }, graph);
    expectWellFormed(workload, { ...DEFAULTS, shape });
    for (const { sparql } of workload) expect(reference.select(`${sparql} LIMIT 1`, []), sparql).toHaveLength(1);
    if (commonality === 'high') expect(Math.min(...relatives(workload, 4))).toBeGreaterThan(0);
  });

  test('queries ask for inferred triples and hold constants, but no blank nodes', () => {
    const text = generate({ queries: 60 }, graph).map(({ sparql }) => sparql);
    for (const part of [':wider', ':Thing', /:n\d/]) expect(text.join('')).toMatch(part);
    expect(text.join('')).not.toMatch(/_:|:Text/);
  });

  test('the order and repetition of the triples do not matter', async () => {
    const shuffled = await saturatedGraph([random.shuffled(triples), triples], schema);
    expect(generate({}, shuffled)).toEqual(generate({}, graph));
  });

  test('no query multiplies the members of a hub', async () => {
    const hub = range(200).flatMap((at) => ['p', 'q', 'r'].map((p) => [ex(`${p}${at}`), ex(p), ex('hub')]));
    const workload = generate({ shape: 'star', atoms: 3 }, await saturatedGraph([hub], EMPTY_SCHEMA));
    const { select } = oracle(hub);
    for (const { sparql } of workload) expect(select(`${sparql} LIMIT 10001`, []).length).toBeLessThanOrEqual(10_000);
  });

  test('a shape that the data cannot carry is refused, or left out of a mix', async () => {
    const line = range(30).map((at) => [ex(`n${at}`), ex(`p${at}`), ex(`n${at + 1}`)]);
    const path = await saturatedGraph([line], EMPTY_SCHEMA);
    expect(() => generate({ shape: 'cycle' }, path)).toThrow(/cannot carry.*cycle.*none could be found/);
    expect(() => generate({ shape: 'chain', queries: 500 }, path)).toThrow(/only \d+ of 500/);
    expect(new Set(generate({}, path).map(({ shape }) => shape))).toEqual(new Set(['chain']));
    const empty = await saturatedGraph([], EMPTY_SCHEMA);
    expect(() => generate({}, empty)).toThrow('no triples');
  });

  test('matches are counted as Oxigraph counts them', () => {
    for (const query of generate({ queries: 40 }, graph)) {
      const { atoms } = patternOf(query);
      const slots = atoms.flat();
      const nodeOf = (slot) => (slot[0] === '?' ? graph.terms.length + slots.indexOf(slot) : graph.terms.indexOf(slot));
      const sketch = {
        steps: atoms.map(([s, p, o]) => ({ from: nodeOf(s), label: 2 * nodeOf(p), to: nodeOf(o) })),
        constants: new Set(slots.filter((slot) => slot[0] !== '?').map(nodeOf)),
      };
      const expected = reference.matches({ head: [], atoms }).length;
      expect(countMatches(graph, sketch, 1e6)).toBe(expected);
      expect(countMatches(graph, sketch, expected - 1)).toBe(Number.POSITIVE_INFINITY);
    }
  });
});

test('the graph holds the saturated triples and no others', async () => {
  const property = fc.asyncProperty(graphs, schemas, async (triples, schema) => {
    const graph = await saturatedGraph([triples], schema);
    const expected = saturate(triples, schema).map((triple) => triple.map((term) => graph.terms.indexOf(term)));
    expect(graph.tripleCount).toBe(expected.length);
    expect(expected.filter(([s, p, o]) => !graph.has(s, 2 * p, o) || !graph.has(o, 2 * p + 1, s))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
