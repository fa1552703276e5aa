import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { namedNode, Store } from 'oxigraph';
import { onTestFinished } from 'vitest';

const JSON_RESULTS = 'application/sparql-results+json';

/** Gives each blank node a number in order of appearance, so that equal labels in two responses mean nothing. */
function relabel(bindings) {
  const labels = new Map();
  for (const term of bindings.flatMap(Object.values)) {
    if (term.type !== 'bnode') continue;
    if (!labels.has(term.value)) labels.set(term.value, `b${labels.size}`);
    term.value = labels.get(term.value);
  }
}

/**
 * A SPARQL endpoint on loopback, backed by Oxigraph, that lives until the test ends. `data` is TriG. Behaviour:
 * - `cap`: the most rows in a response.
 * - `keepsLabels`: blank nodes are not numbered afresh in each response.
 * - `respell(term)`: changes a term of the JSON results in place.
 * - `intercept(exchange)`: takes the response over by returning something truthy.
 */
export async function mockEndpoint(data = '', behaviour: Record<string, unknown> = {}) {
  let store: Store;
  const load = (trig) => {
    store = new Store();
    store.load(trig, { format: 'application/trig' });
  };
  load(data);
  const requests = [];

  const results = (query, graphs, named) => {
    const nodes = (iris) => iris.map((graph) => namedNode(graph));
    const dataset =
      graphs.length + named.length > 0 ? { default_graph: nodes(graphs), named_graphs: nodes(named) } : {};
    const document = JSON.parse(store.query(query, { results_format: JSON_RESULTS, ...dataset }) as string);
    const bindings = document.results.bindings.slice(0, behaviour.cap);
    if (!behaviour.keepsLabels) relabel(bindings);
    if (behaviour.respell) bindings.flatMap(Object.values).forEach(behaviour.respell);
    return JSON.stringify({ ...document, results: { bindings } });
  };

  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => '');
    const form = new URLSearchParams(body);
    const [query, graphs] = [form.get('query') ?? '', form.getAll('default-graph-uri')];
    const reply = (status, content = '', headers = {}) =>
      response
        .writeHead(status, { 'content-type': status === 200 ? JSON_RESULTS : 'text/plain', ...headers })
        .end(content);
    const exchange = {
      query,
      graphs,
      body,
      method: request.method,
      url: request.url,
      headers: request.headers,
      number: requests.length + 1,
      time: performance.now(),
      response,
      reply,
      results: (asked = query, from = graphs) => results(asked, from, form.getAll('named-graph-uri')),
    };
    requests.push(exchange);
    if (await behaviour.intercept?.(exchange)) return;
    try {
      reply(200, exchange.results());
    } catch (error) {
      reply(400, String(error));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  return { endpoint: `http://127.0.0.1:${server.address().port}/sparql`, requests, load, stop };
}
