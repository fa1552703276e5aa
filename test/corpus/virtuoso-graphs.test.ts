import fc from 'fast-check';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { factorize } from '../../src/reformulation/factorize.js';
import { resolveSettings } from '../../src/sources/endpoint/settings.js';
import { expectForwarded, GRAPHS, STATED } from '../edge/museums.js';
import { runningEdge } from '../edge/running-edge.js';
import { expectedRows, expectTables, readViews } from '../sources/endpoint-reading.js';
import { patterns, schemas } from '../support/arbitraries.js';
import { chosen, datasetOracle, datasets, GRAPH_NAMES, inGraphs, saturateGraphs } from '../support/datasets.js';
import { toNTriples } from '../support/oracle.js';
import { startVirtuoso } from '../support/virtuoso.js';

let virtuoso: Awaited<ReturnType<typeof startVirtuoso>>;
beforeAll(async () => {
  virtuoso = await startVirtuoso();
});
afterAll(() => virtuoso?.stop());

const bare = (graph) => graph.slice(1, -1);

async function load(stated) {
  for (const graph of new Set(stated.flatMap((triple) => triple.slice(3)))) {
    const triples = stated.flatMap((triple) => (triple[3] === graph ? [triple.slice(0, 3)] : []));
    await virtuoso.loadText(toNTriples(triples), bare(graph));
  }
}

test('random views over named graphs give the rows of the saturated graphs that the source is limited to', async () => {
  const workloads = fc.array(fc.tuple(inGraphs(patterns(3)), fc.boolean()), { minLength: 10, maxLength: 10 });
  const cases = fc.sample(fc.tuple(schemas, datasets, workloads), {
    seed: Number(process.env.SEED ?? 14),
    numRuns: 15,
  });
  let rows = 0;
  for (const [at, drawn] of cases.entries()) {
    // Each case has names of its own, since the graphs of the earlier ones stay in the store.
    const own = (value) => JSON.parse(JSON.stringify(value).replaceAll('example.org', `case${at}.example.org`));
    const [schema, stated, workload] = own(drawn);
    const triples = stated.filter((triple) => !triple.includes('_:data'));
    await load(triples);
    const graphs = own(GRAPH_NAMES.filter((_, place) => place !== at % 4));
    const reference = datasetOracle(saturateGraphs(chosen(triples, { from: graphs, named: graphs }), schema));
    const expected = workload.map(([pattern, counted]) => expectedRows(reference, pattern, counted));
    const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
    expectTables((await readViews({ endpoint: virtuoso.endpoint, graphs: graphs.map(bare) }, views)).tables, expected);
    rows += expected.flat().length;
  }
  expect(rows).toBeGreaterThan(100);
});

test('as a fallback it answers queries with graphs, within those that it is limited to', async () => {
  await load(STATED);
  const edge = await runningEdge({
    fallback: resolveSettings({ endpoint: virtuoso.endpoint, graphs: GRAPHS.map(bare) }),
  });
  onTestFinished(edge.close);
  await expectForwarded(edge);
});
