import { expect } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { chosen, datasetOracle, saturateGraphs } from '../support/datasets.js';
import { ex } from '../support/searching.js';
import { linesOf, PREFIX, SCHEMA } from './gallery.js';

/** The graphs that may be read. The store also has `:vault`. */
export const GRAPHS = ['north', 'south'].map(ex);

export const STATED = [
  'ada painted dawn north',
  'ada painted dawn south',
  'bo painted dusk south',
  'cy painted night vault',
  'dawn inspired dusk north',
  'dusk inspired night south',
  'night inspired noon vault',
].map((line) => line.split(' ').map(ex));

/** `dataset` has the names of graphs without their namespace, as `{ from, named }`. */
export async function askWith(edge, query, { from = [], named = [] } = {}) {
  const fields = [
    ['query', PREFIX + query],
    ...from.map((name) => ['default-graph-uri', ex(name).slice(1, -1)]),
    ...named.map((name) => ['named-graph-uri', ex(name).slice(1, -1)]),
  ];
  const { text, headers } = await edge.ask('', undefined, { body: new URLSearchParams(fields) });
  return { by: headers['viewsmith-answered-by'] ?? text, name: headers['viewsmith-query'], lines: linesOf(text) };
}

/** For a query without FROM, on the graphs that may be read. */
export function linesFor(query, { from = [], named = [] } = {}) {
  const readable = saturateGraphs(chosen(STATED, { from: GRAPHS, named: GRAPHS }), SCHEMA);
  const { select } = datasetOracle(chosen(readable, { from: from.map(ex), named: named.map(ex) }));
  return select(PREFIX + query, parseQuery(PREFIX + query).variables)
    .map((row) => row.join('\t'))
    .sort();
}

/** For an edge whose views have no named graph. */
export async function expectForwarded(edge) {
  const [made, inGraphs, path] = [
    'SELECT * { ?who :made ?w }',
    'SELECT ?g ?who { GRAPH ?g { ?who a :Artist } }',
    'SELECT * { :dawn :inspired+ ?w }',
  ];
  for (const [query, dataset] of [
    [inGraphs, {}],
    [inGraphs, { named: ['south', 'vault'] }],
    [made, { from: ['north', 'south'] }],
    [made, { from: ['vault'] }],
    ['SELECT * { GRAPH :vault { ?who :made ?w } }', {}],
    ['SELECT * { GRAPH :north { :dawn :inspired+ ?w } }', {}],
    ['SELECT * { GRAPH ?g { } }', {}],
    [path, { from: ['north', 'south', 'vault'] }],
    [path, { from: ['vault', 'absent'] }],
  ]) {
    const { by, lines } = await askWith(edge, query, dataset);
    expect([query, dataset, by, lines]).toEqual([query, dataset, 'fallback', linesFor(query, dataset)]);
  }
  // Virtuoso would follow this path out of its graph, and into the vault.
  const { by } = await askWith(edge, 'SELECT * { GRAPH ?g { :dawn :inspired+ ?w } }');
  expect(by).toMatch(/Nor can it go to the fallback. It has GRAPH with a variable/);
}
