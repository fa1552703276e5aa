// The service under load, in a process of its own on loopback. It fails if a figure misses its bound.
import { randomUUID } from 'node:crypto';
import { Agent, request } from 'node:http';
import { loadavg } from 'node:os';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { createClient as createSseClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import WebSocket from 'ws';
import { startEmbeddedPostgres } from '../../dist/service/embedded/postgres.js';
import { ENDLESS } from '../api/gallery.js';
import { bytes, MACHINE, median, number, seconds, table, times } from './harness/report.js';
import { serve } from './harness/service-process.js';

const SUBSCRIBERS = 1_000;
const JOINING_AT_ONCE = 50;
const LATENCY_ROUNDS = 3;
const SAMPLE_MILLISECONDS = 5_000;
const MAX_SLOWDOWN = 5;
const MAX_HEAP_GROWTH = 1.1;
const LONGEST_RUN_MILLISECONDS = 600_000;
const ADMIN_TOKEN = randomUUID();

const PROGRESS = 'subscription ($id: ID!) { searchProgress(searchId: $id) { status phase bestCost searchSeconds } }';
const PAGE = '{ searches(first: 5) { edges { node { status bestCost source { name } workload { name } } } } }';

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const agent = new Agent({ keepAlive: true });
const missed = [];

function apiAt(url, token) {
  const headers = { ...bearer(token), 'content-type': 'application/json' };
  const query = async (text, variables?) => {
    const response = await new Promise((resolve, reject) => {
      request(url, { method: 'POST', headers, agent }, resolve)
        .on('error', reject)
        .end(JSON.stringify({ query: text, variables }));
    });
    const { data, errors } = await json(response);
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  };
  const mutate = async (name, input, selection) => {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const text = `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} userErrors { message } } }`;
    const payload = (await query(text, { input }))[name];
    if (payload.userErrors.length > 0) throw new Error(JSON.stringify(payload.userErrors));
    return payload;
  };
  return { url, token, query, mutate };
}

async function teamAt(url) {
  const admin = apiAt(url, ADMIN_TOKEN);
  const { team } = await admin.mutate('createTeam', { name: 'load' }, 'team { id }');
  const { token } = await admin.mutate('createToken', { teamId: team.id, role: 'WRITER' }, 'token');
  return apiAt(url, token);
}

/** Gives the function that starts a search, and resolves once it is searching. */
async function register(api) {
  const { source } = await api.mutate('registerSource', { name: 'load' }, 'source { id dataUrl }');
  const upload = await fetch(source.dataUrl, { method: 'PUT', headers: bearer(api.token), body: ENDLESS.data });
  if (!upload.ok) throw new Error(await upload.text());
  const queries = Object.entries(ENDLESS.queries).map(([name, sparql]) => ({ name, sparql }));
  const { workload } = await api.mutate('registerWorkload', { name: 'load', queries }, 'workload { id }');
  const input = {
    sourceId: source.id,
    workloadId: workload.id,
    strategy: 'DFS',
    costModel: 'PAPER',
    timeLimitSeconds: 300,
  };
  return async () => {
    const { id } = (await api.mutate('startSearch', input, 'search { id }')).search;
    const state = async () => (await api.query(`{ node(id: "${id}") { ... on Search { phase searchSeconds } } }`)).node;
    while (!((await state()).searchSeconds > 0)) await setTimeout(50);
    async function stop() {
      if ((await state()).phase !== 'SEARCHING') throw new Error('The search ended before the measurement did.');
      await api.mutate('cancelSearch', { searchId: id }, '');
      while ((await state()).phase !== 'DONE') await setTimeout(50);
    }
    return { id, stop };
  };
}

async function latencies(api) {
  const sample = [];
  const end = performance.now() + SAMPLE_MILLISECONDS;
  while (performance.now() < end) {
    const start = performance.now();
    await api.query(PAGE);
    sample.push(performance.now() - start);
  }
  return sample;
}

async function measureLatency(api, startSearch) {
  const cases = [0, 1, 2].map((searches) => ({ searches, sample: [] }));
  // So that every case lists a full page.
  for (let made = 0; made < 5; made++) await (await startSearch()).stop();
  await latencies(api);
  for (let round = 0; round < LATENCY_ROUNDS; round++) {
    for (const { searches, sample } of cases) {
      const running = await Promise.all(Array.from({ length: searches }, startSearch));
      sample.push(...(await latencies(api)));
      for (const { stop } of running) await stop();
    }
  }
  const p99 = (sample) => sample.toSorted((a, b) => a - b)[Math.floor(0.99 * sample.length)];
  return cases.map(({ searches, sample }) => {
    const slowdown = p99(sample) / p99(cases[0].sample);
    if (slowdown > MAX_SLOWDOWN) missed.push(`the 99th percentile beside ${searches} searches`);
    return {
      'Searches running': searches,
      Requests: number(sample.length),
      Median: `${number(median(sample))} ms`,
      '99th percentile': `${number(p99(sample))} ms`,
      'Against idle': times(slowdown),
    };
  });
}

const TRANSPORTS = {
  'Server-sent events': ({ url, token }) => createSseClient({ url, headers: bearer(token), retryAttempts: 0 }),
  WebSocket: ({ url, token }) =>
    createSocketClient({
      url: url.replace(/^http/, 'ws'),
      webSocketImpl: WebSocket,
      connectionParams: bearer(token),
      retryAttempts: 0,
    }),
};

/** Resolves at the first state, with the promise of the last. Each subscriber has a connection of its own. */
function join(client, id) {
  return new Promise((joined, refused) => {
    let last: { status: string; at: number };
    const ended = new Promise((complete) => {
      const next = ({ data, errors }) => {
        if (errors) refused(new Error(JSON.stringify(errors)));
        last = { ...data?.searchProgress, at: performance.now() };
        joined({ client, ended });
      };
      const error = (cause) => complete(refused(cause));
      client.subscribe({ query: PROGRESS, variables: { id } }, { next, error, complete: () => complete(last) });
    });
  });
}

async function openSubscriptions({ url }) {
  const text = await (await fetch(new URL('/metrics', url), { headers: bearer(ADMIN_TOKEN) })).text();
  return [...text.matchAll(/^viewsmith_subscriptions\S* (\S+)/gm)].reduce((sum, [, count]) => sum + Number(count), 0);
}

async function crowd(service, api, startSearch, transport, { leaveEarly = false } = {}) {
  const search = await startSearch();
  const subscribers = [];
  while (subscribers.length < SUBSCRIBERS) {
    const joining = Array.from({ length: JOINING_AT_ONCE }, () => join(TRANSPORTS[transport](api), search.id));
    subscribers.push(...(await Promise.all(joining)));
  }
  const open = await openSubscriptions(api);
  const during = await service.memory();
  const leave = () => Promise.all(subscribers.map(({ client }) => client.dispose()));
  if (leaveEarly) await leave();
  const cancelledAt = performance.now();
  await search.stop();
  const finals = leaveEarly ? [] : await Promise.all(subscribers.map(({ ended }) => ended));
  if (!leaveEarly) await leave();
  while ((await openSubscriptions(api)) > 0) await setTimeout(100);
  // Until the clients have let go of their idle connections.
  await setTimeout(5_000);
  const arrivals = finals.filter((state) => state?.status === 'CANCELLED').map(({ at }) => (at - cancelledAt) / 1000);
  return { open, during, after: await service.memory(), arrivals };
}

async function measureSubscribers(service, api, startSearch) {
  const cold = await service.memory();
  for (const transport of Object.keys(TRANSPORTS)) await crowd(service, api, startSearch, transport);
  const level = await service.memory();
  const memory = ({ heapUsed, rss }) => `${bytes(heapUsed)} (${bytes(rss)})`;
  const rows = [];
  for (const transport of Object.keys(TRANSPORTS)) {
    for (const leaveEarly of [false, true]) {
      const { open, during, after, arrivals } = await crowd(service, api, startSearch, transport, { leaveEarly });
      if (!leaveEarly && arrivals.length < SUBSCRIBERS) missed.push(`final states over ${transport}`);
      if (after.heapUsed > MAX_HEAP_GROWTH * level.heapUsed) missed.push(`the heap after ${transport}`);
      rows.push({
        Transport: transport,
        Subscribers: `${number(open)}, who ${leaveEarly ? 'leave early' : 'stay'}`,
        'Got the final state': leaveEarly ? '–' : number(arrivals.length),
        'The last, after the cancellation': leaveEarly ? '–' : seconds(Math.max(...arrivals)),
        'Heap (resident) with them': memory(during),
        Afterwards: memory(after),
        'Heap against its level': times(after.heapUsed / level.heapUsed),
      });
    }
  }
  return `${table(rows)}\n\nThe level, ${memory(level)}, was taken after one crowd on each transport. Before any, it was ${memory(cold)}.`;
}

const postgres = await startEmbeddedPostgres({ throwAway: true });
const service = await serve(postgres.url, { VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
void setTimeout(LONGEST_RUN_MILLISECONDS, undefined, { ref: false }).then(() => {
  throw new Error('The benchmark has passed its time limit.');
});
try {
  const api = await teamAt(service.url);
  const startSearch = await register(api);
  console.log(`## The API beside searches\n\n${table(await measureLatency(api, startSearch))}\n`);
  console.log(`## Subscribers\n\n${await measureSubscribers(service, api, startSearch)}\n`);
  console.log(`${MACHINE}, at a load average of ${loadavg()[0].toFixed(1)}.`);
} finally {
  agent.destroy();
  await service.stop();
  await postgres.stop();
}
if (missed.length > 0) throw new Error(`Out of bounds: ${missed.join('; ')}.`);
