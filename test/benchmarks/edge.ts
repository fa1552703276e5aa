// Replays BSBM over HTTP against the edge, Virtuoso and a server that does nothing. It fails if the edge's row counts differ
// from Virtuoso's on Explore, or if it is not 15 times as fast there. The argument is a folder that keeps the snapshots.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { bsbmFile } from '../support/bsbm.js';
import { startVirtuoso } from '../support/virtuoso.js';
import { freshRounds } from './edge/requests.js';
import { bytes, MACHINE, mean, median, number, table, times } from './harness/report.js';

const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');
const IDLE_SERVER = join(import.meta.dirname, 'edge/idle-server.js');
const GRAPH = 'urn:bsbm';
const ACCEPT = 'application/sparql-results+json, text/turtle';
const TARGET = 15;
/** Rounds of each mix's log. The edge is warmed for longer, since V8 compiles its code as it runs. */
const MIXES = {
  explore: { warmUp: { Edge: 20, Virtuoso: 1, Idle: 20 }, rounds: 5, callers: [1, 4, 16] },
  // Virtuoso takes many seconds for two of these templates, so its rounds are each one of the log's ten mixes.
  bi: { warmUp: { Edge: 4, Virtuoso: 1 }, rounds: 5, callers: [1], roundSize: 15 },
};

const [kept, onlyMix] = process.argv.slice(2);
const folder = kept ?? mkdtempSync(join(tmpdir(), 'viewsmith-edge-'));
const agent = new Agent({ keepAlive: true });

async function snapshotFor(mix) {
  const path = join(folder, `${mix}.views`);
  const inputs = ['--data', bsbmFile('bsbm-1000.nt.gz'), '--workload', bsbmFile(`${mix}-train.log.gz`)];
  if (!existsSync(path))
    await promisify(execFile)(process.execPath, [COMMAND, 'recommend', ...inputs, '--snapshot', path]);
  return path;
}

async function startServer(...args) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const [url] = /http:\S+/.exec((await once(child.stdout, 'data'))[0]);
  const residentBytes = () => 1024 * /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1];
  return { url: `${url}?`, residentBytes, stop: () => child.kill() && once(child, 'exit') };
}

function fetchBody({ hostname: host, port }, path) {
  return new Promise((resolve, reject) => {
    get({ host, port, path, agent, headers: { accept: ACCEPT } }, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('end', () =>
        response.statusCode === 200 ? resolve(chunks) : reject(new Error(`${path}: ${Buffer.concat(chunks)}`)),
      );
    }).on('error', reject);
  });
}

/** Milliseconds for the round and for each request, and each request's body. Bodies are read, and not parsed. */
async function replay(base, round, callers = 1) {
  const url = new URL(base);
  const paths = round.map(({ query }) => `${base.slice(url.origin.length)}query=${encodeURIComponent(query)}`);
  const [each, bodies] = [[], []];
  let next = 0;
  const caller = async () => {
    for (let at = next++; at < paths.length; at = next++) {
      const start = performance.now();
      bodies[at] = await fetchBody(url, paths[at]);
      each[at] = performance.now() - start;
    }
  };
  const start = performance.now();
  await Promise.all(Array.from({ length: callers }, caller));
  return { total: performance.now() - start, each, bodies };
}

function differingCounts(round, edge, virtuoso) {
  const rowsOf = (chunks) => JSON.parse(Buffer.concat(chunks)).results.bindings.length;
  return round.filter(({ query }, at) => /select/i.test(query) && rowsOf(edge[at]) !== rowsOf(virtuoso[at]));
}

async function measure(mix, servers) {
  const { warmUp, rounds: count, callers: callerCounts, roundSize } = MIXES[mix];
  const names = Object.keys(warmUp);
  const whole = freshRounds(mix, warmUp.Edge + count * callerCounts.length);
  const rounds = whole.map((round, at) => (roundSize ? round.slice(at * roundSize, (at + 1) * roundSize) : round));
  const cold = {};
  for (const name of names) {
    for (const round of rounds.slice(0, warmUp[name])) {
      const { total } = await replay(servers[name].url, round);
      cold[name] ??= total;
    }
  }
  for (const round of roundSize ? whole.slice(0, warmUp.Edge) : []) await replay(servers.Edge.url, round);
  const [overall, byTemplate, differing] = [[], new Map(), []];
  let next = warmUp.Edge;
  for (const callers of callerCounts) {
    const totals = Object.fromEntries(names.map((name) => [name, []]));
    for (const round of rounds.slice(next, next + count)) {
      const results = {};
      for (const name of names) {
        results[name] = await replay(servers[name].url, round, callers);
        totals[name].push(results[name].total);
      }
      differing.push(...differingCounts(round, results.Edge.bodies, results.Virtuoso.bodies));
      for (const [at, { template }] of callers === 1 ? round.entries() : []) {
        byTemplate.set(template, [
          ...(byTemplate.get(template) ?? []),
          [results.Edge.each[at], results.Virtuoso.each[at]],
        ]);
      }
    }
    next += count;
    const ratios = totals.Edge.map((total, at) => totals.Virtuoso[at] / total);
    overall.push({ callers, ratios, ...Object.fromEntries(names.map((name) => [name, mean(totals[name])])) });
  }
  return { overall, byTemplate, differing, cold, size: rounds[0].length };
}

function report(mix, { overall, byTemplate, differing, cold, size }) {
  const perSecond = (total) => number((1000 * size) / total);
  const rates = overall.map(({ callers, ratios, Edge, Virtuoso, Idle }) => ({
    Callers: callers,
    'Edge, requests a second': perSecond(Edge),
    Virtuoso: perSecond(Virtuoso),
    'Edge against Virtuoso': times(Virtuoso / Edge),
    'Worst and best round': `${times(Math.min(...ratios))} to ${times(Math.max(...ratios))}`,
    ...(Idle && { 'Idle server against Virtuoso': times(Virtuoso / Idle) }),
  }));
  const templates = [...byTemplate].sort().map(([template, pairs]) => {
    const [edge, virtuoso] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
    const typical = median(pairs.map(([time]) => time));
    return {
      Template: template,
      'Edge, mean ms': number(edge),
      Median: number(typical),
      'Virtuoso, mean ms': number(virtuoso),
      Ratio: times(virtuoso / edge),
    };
  });
  console.log(`## ${mix}\n\n${table(rates)}\n\n${table(templates)}\n`);
  console.log(`The first ${size} requests after the start: ${times(cold.Virtuoso / cold.Edge)}.`);
  console.log(
    `Row counts differ from Virtuoso's in ${differing.length} requests: ${[...new Set(differing.map(({ template }) => template))]}`,
  );
  if (mix !== 'explore') return;
  const isMet = overall[0].Virtuoso / overall[0].Edge >= TARGET;
  console.log(`Target: ${TARGET} times with one caller. ${isMet ? 'Met' : 'MISSED'}.`);
  if (!isMet || differing.length > 0) process.exitCode = 1;
}

mkdirSync(folder, { recursive: true });
const virtuoso = await startVirtuoso();
const Idle = await startServer(IDLE_SERVER);
try {
  await virtuoso.loadFile(bsbmFile('bsbm-1000.nt.gz'), GRAPH);
  const Virtuoso = { url: `${virtuoso.endpoint}?default-graph-uri=${GRAPH}&` };
  for (const mix of onlyMix ? [onlyMix] : Object.keys(MIXES)) {
    const snapshot = await snapshotFor(mix);
    const Edge = await startServer(COMMAND, 'edge', snapshot, '--port', '0');
    try {
      report(mix, await measure(mix, { Edge, Virtuoso, Idle }));
      console.log(
        `The snapshot takes ${bytes(statSync(snapshot).size)}, and the edge ${bytes(Edge.residentBytes())}.\n`,
      );
    } finally {
      await Edge.stop();
    }
  }
  console.log(`${MACHINE}. Load average ${loadavg()[0].toFixed(1)}.`);
} finally {
  agent.destroy();
  await Promise.all([virtuoso.stop(), Idle.stop()]);
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
