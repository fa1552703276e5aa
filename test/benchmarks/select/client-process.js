// The public client in a fresh process, as in an app server. Arguments: a snapshot, and parameters by query as JSON.
import { DataFactory } from 'rdf-data-factory';
import { openViewSet } from 'viewsmith/client';
import { timePerCall } from './timing.js';

const [snapshot, json] = process.argv.slice(2);
const factory = new DataFactory();
const given = JSON.parse(json);
const parametersOf = (name) => given[name]?.map((iri) => ({ given: factory.namedNode(iri) })) ?? [undefined];

/** `external` includes array buffers, which are freed only after a collection has ended. */
async function memory() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const before = await memory();
const start = performance.now();
const views = await openViewSet(snapshot);
const openMs = performance.now() - start;
const openedBytes = (await memory()) - before;
const firstMs = Object.fromEntries(
  views.queries.map((name) => [name, timed(() => views.select(name, parametersOf(name)[0]))]),
);
for (const name of views.queries) for (const parameters of parametersOf(name)) views.select(name, parameters);
const answeredBytes = (await memory()) - before;

const selectMs = {};
for (const name of views.queries) {
  const parameters = parametersOf(name);
  selectMs[name] = await timePerCall((count) => {
    // Rows that nothing could see need not be made.
    for (let call = 0; call < count; call++) globalThis.rows = views.select(name, parameters[call % parameters.length]);
  });
}
console.log(JSON.stringify({ openMs, openedBytes, answeredBytes, firstMs, selectMs }));
