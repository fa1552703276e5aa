// Runs `recommend --snapshot` on LUBM from each kind of source. The argument is the number of universities.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { readTriples } from '../../src/rdf/read.js';
import { startEmbeddedPostgres } from '../../src/service/embedded/postgres.js';
import { corpusFile } from '../support/corpus.js';
import { createTripleTable } from '../support/triple-table.js';
import { startVirtuoso } from '../support/virtuoso.js';

const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');
const GRAPH = 'urn:lubm';
/** The figure is the whole process's, its search thread included, in KiB. */
const PRINT_PEAK = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;
const STEPS = ['Gathering statistics', 'Building the views'];

const universities = process.argv[2] ?? '10';
const [data, schema, workload] = [`lubm${universities}.nt.gz`, 'univ-bench.owl', 'queries'].map((name) =>
  corpusFile(`lubm/${name}`),
);

/** A relay on loopback. It counts a request whenever a client speaks after the server has, or for the first time. */
async function countingRelay(address) {
  const { hostname, port } = new URL(address);
  let requests = 0;
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: hostname, port: Number(port), noDelay: true });
    let isAnswered = true;
    client.on('data', () => {
      if (isAnswered) requests++;
      isAnswered = false;
    });
    server.on('data', () => {
      isAnswered = true;
    });
    client.on('error', () => server.destroy()).pipe(server);
    server.on('error', () => client.destroy()).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: Object.assign(new URL(address), { port: relay.address().port }).href, requests: () => requests };
}

async function measure(source, snapshot) {
  const inputs = [...source, '--schema', schema, '--workload', workload, '--json', '--snapshot', snapshot];
  const start = performance.now();
  const command = ['--import', PRINT_PEAK, COMMAND, 'recommend', ...inputs];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, command, { maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  const views = LoadedViewSet.open(readFileSync(snapshot));
  const { rewritings } = JSON.parse(stdout).recommendation;
  const last = (pattern) => Number([...stderr.matchAll(new RegExp(pattern, 'gm'))].at(-1)[1]);
  return {
    seconds,
    steps: STEPS.map((step) => last(`^${step} \\(([\\d.]+) s\\)`)),
    megabytes: (last('^peak (\\d+)') * 1024) / 1e6,
    answerRows: rewritings.reduce((sum, { query }) => sum + views.answer(query.name).rows.length, 0),
  };
}

async function fillTable(url) {
  const triples = [];
  for await (const batch of readTriples(createReadStream(data), { blankPrefix: 'b' })) {
    for (const triple of batch) triples.push(triple);
  }
  await createTripleTable(url, triples);
}

const folder = mkdtempSync(join(tmpdir(), 'viewsmith-benchmark-'));
const stops = [() => rmSync(folder, { recursive: true })];
try {
  const postgres = await startEmbeddedPostgres({ throwAway: true });
  stops.push(() => postgres.stop());
  const virtuoso = await startVirtuoso();
  stops.push(virtuoso.stop);
  await fillTable(postgres.url);
  await virtuoso.loadFile(data, GRAPH);
  const [endpoint, table] = await Promise.all([virtuoso.endpoint, postgres.url].map(countingRelay));

  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 1e9)} GB, Node ${process.version}`;
  console.log(`LUBM(${universities}) on ${machine}\n`);
  console.log(
    '| Source | Requests | Statistics | Build | Whole command | Against hosted | Peak Node memory | Answer rows |',
  );
  console.log(`|---|${'--:|'.repeat(7)}`);
  let baseline: number;
  for (const [name, source, relay] of [
    ['Hosted, upload included', ['--data', data]],
    ['Virtuoso', ['--endpoint', endpoint.url, '--graph', GRAPH], endpoint],
    ['PostgreSQL table', ['--postgres', table.url, '--table', 'triples'], table],
  ]) {
    const { seconds, steps, megabytes, answerRows } = await measure(source, join(folder, 'lubm.views'));
    baseline ??= seconds;
    const times = [...steps, seconds].map((time) => `${time.toFixed(1)} s`);
    const cells = [name, relay?.requests() ?? '–', ...times, `${(seconds / baseline).toFixed(2)}×`];
    console.log(`| ${[...cells, `${Math.round(megabytes)} MB`, answerRows].join(' | ')} |`);
  }
} finally {
  for (const stop of stops.reverse()) await stop();
}
