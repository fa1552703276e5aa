// How soon a change reaches a connected client, and in how many bytes. The service runs in a process of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { parse } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { createClient } from 'graphql-sse';
import { connect } from '../../dist/client/index.js';
import { startEmbeddedPostgres } from '../../dist/service/embedded/postgres.js';
import { corpusFile } from '../support/corpus.js';
import { bytes, MACHINE, median, number, table, times } from './harness/report.js';
import { serve } from './harness/service-process.js';

const WARM_UPS = 10;
const CHANGES = 60;
const REBUILDS = 3;
const SIZES = [1, 10, 100, 1_000];
const UB = 'http://swat.cse.lehigh.edu/onto/univ-bench.owl#';
const COURSE = '<http://www.Department0.University0.edu/GraduateCourse0>';

const milliseconds = (value) => `${number(value)} ms`;

function apiAt(url) {
  const query = async (text, variables?) => {
    const body = JSON.stringify({ query: text, variables });
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return Object.values(data)[0];
  };
  const mutate = async (name, input, field, fields = 'id') => {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const text = `mutation ($input: ${type}!) { ${name}(input: $input) { ${field} { ${fields} } userErrors { message } } }`;
    const payload = await query(text, { input });
    if (!payload[field]) throw new Error(payload.userErrors[0].message);
    return payload[field];
  };
  const recommendationOf = async ({ id }) => {
    const text = `subscription { searchProgress(searchId: "${id}") { error recommendation { id } } }`;
    for await (const { data } of createClient({ url }).iterate({ query: text })) {
      const { error, recommendation } = data.searchProgress;
      if (error) throw new Error(error);
      if (recommendation) return recommendation.id;
    }
  };
  return { url, query, mutate, recommendationOf };
}

/** Hosts the data, builds the default recommendation and connects a client. */
async function prepare(api, universities) {
  const name = `LUBM(${universities})`;
  const source = await api.mutate('registerSource', { name }, 'source', 'id dataUrl');
  const body = readFileSync(corpusFile(`lubm/lubm${universities}.nt.gz`));
  const upload = await fetch(source.dataUrl, { method: 'PUT', body });
  if (!upload.ok) throw new Error(await upload.text());
  const documents = [{ content: readFileSync(corpusFile('lubm/univ-bench.owl'), 'utf8') }];
  const queries = readdirSync(corpusFile('lubm/queries')).map((file) => ({
    name: parse(file).name,
    sparql: readFileSync(corpusFile(`lubm/queries/${file}`), 'utf8'),
  }));
  const ids = {
    sourceId: source.id,
    schemaId: (await api.mutate('registerSchema', { name, documents }, 'schema')).id,
    workloadId: (await api.mutate('registerWorkload', { name, queries }, 'workload')).id,
  };
  const recommendationId = await api.recommendationOf(await api.mutate('startSearch', ids, 'search'));
  const set = { name, sourceId: source.id, recommendationId, delays: [] };
  return { ...set, live: await buildAndConnect(api, set, name) };
}

async function buildAndConnect(api, { recommendationId }, name) {
  await api.mutate('materializeViewSet', { recommendationId, name }, 'viewSet');
  const live = await connect({ url: api.url, viewSet: name });
  live.select('q01');
  return live;
}

/** Milliseconds from the call until the client has answered `query`, which must by then have `gained` more rows. */
async function timeChange(api, { sourceId, live }, edit, query, gained) {
  const before = live.select(query).length;
  const arrived = new Promise((resolve) => {
    const stop = live.on('version', ({ via }) => {
      stop();
      resolve({ via, rows: live.select(query).length, at: performance.now() });
    });
  });
  const start = performance.now();
  const [{ via, rows, at }] = await Promise.all([
    arrived,
    api.mutate('changeTriples', { sourceId, ...edit }, 'source'),
  ]);
  if (rows !== before + gained || via !== 'changes') throw new Error(`${rows} rows after ${before}, by ${via}.`);
  return at - start;
}

/** A graduate student of another department enters or leaves the course that q01 asks for. */
function timeOneTriple(api, set, round) {
  const triple = `<http://www.Department1.University0.edu/GraduateStudent${round >> 1}> <${UB}takesCourse> ${COURSE} .`;
  const [edit, gained] = round % 2 === 0 ? [{ insert: triple }, 1] : [{ delete: triple }, -1];
  return timeChange(api, set, edit, 'q01', gained);
}

async function wireBytes(url) {
  const { headers } = await fetch(url, { method: 'HEAD', headers: { 'accept-encoding': 'gzip' } });
  return Number(headers.get('content-length'));
}

/** Each triple makes a new undergraduate, who is a student and a person by inference. */
async function measureSize(api, set, size) {
  const student = (at) =>
    `<http://www.Department2.University0.edu/Student${size}-${at}> a <${UB}UndergraduateStudent> .`;
  const since = set.live.stamp;
  const insert = Array.from({ length: size }, (_, at) => student(at)).join('\n');
  const delay = await timeChange(api, set, { insert }, 'q14', size);
  const { changesUrl, snapshotUrl } = await api.query(`{ viewSet(name: "${set.name}") { changesUrl snapshotUrl } }`);
  return {
    Data: set.name,
    Triples: number(size),
    'Changes, as sent': bytes(await wireBytes(`${changesUrl}?since=${since}`)),
    'Snapshot, as sent': bytes(await wireBytes(snapshotUrl)),
    'Until all undergraduates are listed': milliseconds(delay),
  };
}

/** Under a new name, so that no time goes into comparing it with an earlier version. */
async function timeRebuilds(api, set) {
  const delays = [];
  for (let round = 0; round < REBUILDS; round++) {
    const start = performance.now();
    const live = await buildAndConnect(api, set, `${set.name} ${round}`);
    delays.push(performance.now() - start);
    await live.close();
  }
  return median(delays);
}

const stops = [];
try {
  const postgres = await startEmbeddedPostgres({ throwAway: true });
  stops.push(() => postgres.stop());
  const service = await serve(postgres.url);
  stops.push(service.stop);
  const api = apiAt(service.url);
  const sets = [await prepare(api, 1), await prepare(api, 10)];
  for (const { live } of sets) stops.push(live.close);

  // In turns, so that both meet the same noise. The pause lets the work that follows a change end.
  for (let round = 0; round < WARM_UPS + CHANGES; round++) {
    for (const set of sets) {
      const delay = await timeOneTriple(api, set, round);
      if (round >= WARM_UPS) set.delays.push(delay);
      await setTimeout(20);
    }
  }
  const sizes = [];
  for (const set of sets) for (const size of SIZES) sizes.push(await measureSize(api, set, size));
  const rows = [];
  for (const set of sets) {
    const [rebuild, delay] = [await timeRebuilds(api, set), median(set.delays)];
    rows.push({
      Data: set.name,
      [`One triple, median of ${CHANGES}`]: milliseconds(delay),
      Slowest: milliseconds(Math.max(...set.delays)),
      [`Rebuild and download, median of ${REBUILDS}`]: milliseconds(rebuild),
      'Sooner (target on LUBM(10): 20×)': times(rebuild / delay),
      'Against LUBM(1) (target: at most 2×)': times(delay / median(sets[0].delays)),
    });
  }
  console.log(`${MACHINE}, at a load average of ${loadavg()[0].toFixed(1)}.\n\n${table(rows)}\n\n${table(sizes)}`);
} finally {
  for (const stop of stops.reverse()) await stop();
}
