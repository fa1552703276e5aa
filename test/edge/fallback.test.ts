import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { resolveSettings } from '../../src/sources/endpoint/settings.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { toNTriples } from '../support/oracle.js';
import { expectedLines, linesOf, OTHER_QUERIES, TRIPLES } from './gallery.js';
import { runningEdge } from './running-edge.js';

const [OTHER] = OTHER_QUERIES;

async function edgeBefore(behaviour = {}, settings = {}) {
  const store = await mockEndpoint(toNTriples(TRIPLES), behaviour);
  const edge = await runningEdge({ fallback: resolveSettings({ endpoint: store.endpoint, ...settings }) });
  onTestFinished(edge.close);
  return { store, edge };
}

test('other queries are answered by the fallback, inferences included, or refused before it is asked', async () => {
  const { store, edge } = await edgeBefore({}, { credentials: { type: 'bearer', token: 'of-the-store' } });
  expect((await edge.ask('ASK { :ada a :Artist }')).headers['viewsmith-answered-by']).toBe('views');
  expect((await edge.ask('SELECT * { ?s (a|:made)+ ?o }')).text).toMatch(/nearest.*\nNor can it go to the fallback/);
  expect((await edge.ask('ASK { SERVICE <urn:s> {} }')).status).toBe(400);
  expect((await edge.ask(OTHER, 'text/turtle')).status).toBe(406);
  expect(store.requests).toEqual([]);

  for (const query of OTHER_QUERIES) {
    const { text, headers } = await edge.ask(query);
    expect([query, headers['viewsmith-answered-by'], linesOf(text)]).toEqual([query, 'fallback', expectedLines(query)]);
  }
  const { text } = await edge.ask('CONSTRUCT { [] :is ?who } { ?who :made ?w }');
  expect(new Set(text.match(/^_:\w+/gm)).size).toBe(3);
  await edge.ask(OTHER, undefined, { headers: { authorization: 'Bearer of-the-caller' } });
  expect(store.requests.at(-1).headers.authorization).toBe('Bearer of-the-store');
});

test('no fault of the fallback passes for an answer', async () => {
  const behaviour = {};
  const { store, edge } = await edgeBefore(behaviour, { credentials: { type: 'bearer', token: 'secret' } });
  for (const [status, message, intercept] of [
    [502, 'status 500. No room for ***', ({ reply }) => reply(500, 'No room for secret')],
    [502, 'status 401', ({ reply }) => reply(401)],
    [504, 'status 504', ({ reply }) => reply(504)],
    [502, 'text/html instead', ({ reply }) => reply(200, '<p>Log in', { 'content-type': 'text/html' })],
    [502, 'broken answer', ({ reply, results }) => reply(200, results().slice(0, -5))],
    [502, 'closed the connection', ({ response }) => response.destroy()],
    [502, 'cap of 3 rows', ({ reply, results }) => reply(200, results(), { 'x-sparql-maxrows': '3' })],
    [504, 'only a part', ({ reply, results }) => reply(200, results(), { 'x-sql-state': 'S1TAT' })],
    [502, 'redirects more than', ({ reply }) => reply(307, '', { location: '/sparql' })],
  ]) {
    behaviour.intercept = intercept;
    expect(await edge.ask(OTHER)).toMatchObject({ status, text: expect.stringContaining(message) });
  }

  const row = (number) => ({ who: { type: 'uri', value: `urn:${number}` } });
  const bindings = Array.from({ length: 50_000 }, (_, number) => row(number));
  behaviour.intercept = ({ reply }) => reply(200, JSON.stringify({ results: { bindings } }));
  expect(JSON.parse((await edge.ask(OTHER, '*/*')).text).results.bindings.at(-1)).toEqual(row(49_999));

  const leaving = new AbortController();
  const dropped = new Promise((resolve) => {
    behaviour.intercept = ({ response }) => {
      resolve(once(response, 'close'));
      leaving.abort();
      return true;
    };
  });
  await expect(edge.ask(OTHER, undefined, { signal: leaving.signal })).rejects.toThrow();
  await dropped;

  store.stop();
  expect(await edge.ask(OTHER)).toMatchObject({ status: 502, text: expect.stringContaining('could not be reached') });
  expect((await edge.ask('ASK { :ada a :Artist }')).text).toBe('true\n');
});

test('a fallback that stalls in the middle of its answer gives 504', async () => {
  const intercept = ({ response }) => response.writeHead(200).write('{') || true;
  const { edge } = await edgeBefore({ intercept }, { timeoutSeconds: 0.1 });
  expect(await edge.ask(OTHER)).toMatchObject({ status: 504, text: expect.stringContaining('in 0.1 s') });
});
