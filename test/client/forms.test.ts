import { expect, test } from 'vitest';
import { openViewSet } from '../../src/client/index.js';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { toRdfJs } from '../../src/rdf/term.js';
import { viewsFor } from '../support/answering.js';

const TRIPLES = [['<urn:a>', '<urn:p>', '"one"']];
const [s, p, o] = TRIPLES[0].map(toRdfJs);

async function opened(sparql) {
  const { recommendation, tableOf } = await viewsFor(sparql, TRIPLES, undefined, { parameters: { s } });
  const { views, rewritings } = recommendation;
  const builder = new SnapshotBuilder({ name: 'forms', version: '1', views, queries: rewritings });
  for (const [at, view] of views.entries()) builder.add(at, tableOf(view).rows);
  return openViewSet(builder.finish());
}

test('select and answer take parameters, and leave out what is unbound', async () => {
  const viewSet = await opened('SELECT * { ?s <urn:p> ?o OPTIONAL { ?s <urn:q> ?__proto__ } }');
  expect(viewSet.select('q', { s }).map(Object.entries)).toEqual([[['o', o]]]);
  expect(viewSet.answer('q', { parameters: { s: '<urn:a>' } }).rows).toEqual([['"one"', null]]);
});

test('ask gives a boolean', async () => {
  const viewSet = await opened('ASK { ?s <urn:p> ?o }');
  expect([viewSet.ask('q', { s }), viewSet.ask('q', { s: p })]).toEqual([true, false]);
});

test.each(['CONSTRUCT WHERE { ?s <urn:p> ?o }', 'DESCRIBE ?s'])('construct gives the quads of %s', async (sparql) => {
  expect((await opened(sparql)).construct('q', { s })).toMatchObject([
    { subject: s, predicate: p, object: o, graph: { termType: 'DefaultGraph' } },
  ]);
});
