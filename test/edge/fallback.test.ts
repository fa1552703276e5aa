import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { resolveSettings } from '../../src/sources/endpoint/settings.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { toNTriples } from '../support/oracle.js';
import { expectedLines, linesOf, OTHER_QUERIES, PREFIX, TRIPLES, UNRELATED, viewsOf } from './gallery.js';
import { runningEdge } from './running-edge.js';

const [OTHER] = OTHER_QUERIES;

async function edgeBefore(behaviour = {}, settings = {}, options = {}) {
  const store = await mockEndpoint(toNTriples(TRIPLES), behaviour);
  const views = await viewsOf({ queries: [UNRELATED] });
  const fallback = resolveSettings({ endpoint: store.endpoint, ...settings });
  const edge = await runningEdge({ views: () => views, fallback, ...options });
  onTestFinished(edge.close);
  return { store, edge };
}

test('other queries are answered by the fallback, inferences included, or refused before it is asked', async () => {
  const { store, edge } = await edgeBefore({}, { credentials: { type: 'bearer', token: 'of-the-store' } });
  expect((await edge.ask('ASK { :dusk :year [] }')).headers['viewsmith-answered-by']).toBe('views');
  expect((await edge.ask('SELECT * { ?s (a|:made)+ ?o }')).text).toMatch(
    /^No view covers.*\nNor can it go to the fallback/,
  );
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
  expect((await edge.ask('ASK { :dusk :year [] }')).text).toBe('true\n');
});

test('a fallback that stalls in the middle of its answer gives 504', async () => {
  const intercept = ({ response }) => response.writeHead(200).write('{') || true;
  const { edge } = await edgeBefore({ intercept }, { timeoutSeconds: 0.1 });
  expect(await edge.ask(OTHER)).toMatchObject({ status: 504, text: expect.stringContaining('in 0.1 s') });
});

test('with pass-through, what cannot be read or reformulated goes on untouched, and so does the reply', async () => {
  const seen = [];
  const intercept = ({ method, url, headers, body, reply }) => {
    seen.push({ method, url, body, ...headers });
    return reply(418, 'As the store has it', {
      'content-type': 'text/x-own',
      'x-sparql-maxrows': '7',
      'set-cookie': 'a=b',
    });
  };
  const { edge } = await edgeBefore(
    { intercept },
    { graphs: ['urn:g'], credentials: { type: 'bearer', token: 'own' } },
    { passThrough: true },
  );
  const headers = { accept: 'text/x-own', authorization: 'Bearer of-the-caller', cookie: 'c=d' };
  const direct = (body) => ({
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/sparql-query' },
    body,
  });

  const own = 'DEFINE input:inference "é" SELECT * { ?add :insert "delete" } # drop';
  const answer = await edge.send(direct(own), '?timeout=5');
  expect(answer).toMatchObject({ status: 418, text: 'As the store has it' });
  expect(answer.headers).toMatchObject({
    'content-type': 'text/x-own',
    'x-sparql-maxrows': '7',
    'viewsmith-answered-by': 'fallback',
    'viewsmith-passed-through': 'true',
  });
  expect([answer.headers['set-cookie'], seen[0].cookie]).toEqual([undefined, undefined]);
  expect(seen[0]).toMatchObject({ method: 'POST', url: '/sparql?timeout=5&default-graph-uri=urn%3Ag', body: own });
  expect(seen[0]).toMatchObject({
    accept: 'text/x-own',
    authorization: 'Bearer own',
    'content-type': 'application/sparql-query',
  });

  await edge.send(direct('ASK { GRAPH ?g {own} GRAPH <urn:g> {} }'));
  expect(seen.at(-1).url).toBe('/sparql?default-graph-uri=urn%3Ag&named-graph-uri=urn%3Ag');

  for (const search of [
    '?query=ASK%7BGRAPH+%3Curn:h%3E+%7Bown%7D%7D',
    '?query=ASK+FROM+%3Curn:h%3E+%7Bown%7D',
    '?query=ASK%7Bown%7D&default-graph-uri=urn:h',
  ]) {
    expect((await edge.send({ headers }, search)).status).toBe(418);
    expect(seen.at(-1)).toMatchObject({ method: 'GET', url: `/sparql${search}` });
  }
  for (const query of [
    'SELECT * { ?s (a|:made)+ ?o }',
    'ASK { SERVICE <urn:s> {} }',
    'ASK { FILTER REGEX("a", "(?=a)") }',
  ]) {
    expect((await edge.ask(query)).status, query).toBe(418);
  }

  const before = seen.length;
  for (const update of [
    'CLEAR ALL',
    'DEFINE sql:log-enable 3 insert{<a><b><c>}',
    `${PREFIX}\\u0044ROP ALL`,
    '"\nLOAD <urn:x>',
  ]) {
    expect(await edge.send(direct(update))).toMatchObject({
      status: 400,
      text: expect.stringContaining('Update is not supported'),
    });
  }
  expect(seen).toHaveLength(before);
});

test('a reply that is passed through arrives as the store sends it, and one that is cut stays cut', async () => {
  let reply: ServerResponse;
  const intercept = ({ response }) => {
    reply = response.writeHead(200);
    return response.write('first') || true;
  };
  const { edge } = await edgeBefore({ intercept }, {}, { passThrough: true });
  for (const end of [() => reply.end('last'), () => reply.destroy()]) {
    const reader = (await fetch(`${edge.url}?query=nonsense`)).body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toBe('first');
    const isWhole = end().writableEnded;
    const next = expect(reader.read());
    await (isWhole ? next.resolves.toMatchObject({ value: 'last' }) : next.rejects.toThrow());
  }
});
