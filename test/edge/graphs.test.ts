import { expect, onTestFinished, test } from 'vitest';
import { resolveSettings } from '../../src/sources/endpoint/settings.js';
import { textsOver } from '../rewriting/texts.js';
import { chosen, toTriG } from '../support/datasets.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { PREFIX, SCHEMA } from './gallery.js';
import { askWith, expectForwarded, GRAPHS, linesFor, STATED } from './museums.js';
import { runningEdge } from './running-edge.js';

test("a request's dataset takes the place of the query's own, and the views answer for any graphs", async () => {
  const workload = ['SELECT * FROM ?in { ?who :made ?w }', 'SELECT ?g ?who { GRAPH ?g { ?who a :Artist } }'];
  const { views } = await textsOver(
    workload.map((text) => PREFIX + text),
    chosen(STATED, { named: GRAPHS }),
    SCHEMA,
    { timeLimitSeconds: 0 },
  );
  const edge = await runningEdge({ views: () => views });
  onTestFinished(edge.close);

  const made = 'SELECT * { ?who :made ?w }';
  for (const [query, dataset, count] of [
    [made, { from: ['north'] }, 1],
    [made, { from: ['south'] }, 2],
    [made, { from: ['north', 'south', 'north'] }, 2],
    [made, { from: ['absent'] }, 0],
    [made, { named: ['north'] }, 0],
    [workload[1], { named: ['south'] }, 2],
    [workload[1], { named: ['south', 'north', 'south'] }, 3],
    [workload[1], { from: ['south'] }, 0],
  ]) {
    const { by, lines } = await askWith(edge, query, dataset);
    expect([dataset, by, lines, lines.length]).toEqual([dataset, 'views', linesFor(query, dataset), count]);
  }
  expect(await askWith(edge, 'SELECT * FROM :north FROM NAMED :north { ?who :made ?w }', { from: ['south'] })).toEqual({
    by: 'views',
    name: 'q1',
    lines: linesFor(made, { from: ['south'] }),
  });
  expect((await askWith(edge, made)).by).toMatch(/^No view covers the pattern \{ \?who/);
  expect((await askWith(edge, workload[0])).by).toMatch(/FROM takes an IRI or a parameter/);
});

test('the fallback answers queries with graphs, within those that it is limited to', async () => {
  const { endpoint } = await mockEndpoint(toTriG(STATED));
  const edge = await runningEdge({
    fallback: resolveSettings({ endpoint, graphs: GRAPHS.map((graph) => graph.slice(1, -1)) }),
  });
  onTestFinished(edge.close);
  await expectForwarded(edge);
});
