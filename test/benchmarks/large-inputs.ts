// How long one large input holds the thread that serves every request, against doing the same work on that thread.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { pino } from 'pino';
import { startServer } from '../../dist/api/server.js';
import { startEmbeddedPostgres } from '../../dist/service/embedded/postgres.js';
import { DEFAULT_LIMITS } from '../../dist/service/limits.js';
import { startService } from '../../dist/service/service.js';
import { INPUT_TASKS } from '../../dist/service/threads/input-tasks.js';
import { MACHINE, number, table } from './harness/report.js';

const SUB_CLASS_OF = '<http://www.w3.org/2000/01/rdf-schema#subClassOf>';
const lines = (length, line) => Array.from({ length }, (_, at) => line(at)).join('\n');

const LONG_QUERY = `SELECT ?o { VALUES ?s { ${lines(60_000, (at) => `<urn:s${at}>`)} } ?s <urn:p> ?o }`;
const LOG = JSON.stringify({ query: LONG_QUERY });
const ONTOLOGY = lines(300_000, (at) => `<urn:c${at + 1}> ${SUB_CLASS_OF} <urn:c${at >> 3}> .`);
const HIERARCHY = lines(138, (at) => `<urn:c${at + 2}> ${SUB_CLASS_OF} <urn:c${at % 2}> .`);
const WIDE_QUERY = 'SELECT ?s { ?s a <urn:c0> ; <urn:p> ?o . ?o a <urn:c1> }';
const MANY = Array.from({ length: 5_000 }, (_, at) => ({ name: `q${at}`, sparql: `SELECT * { ?s <urn:p${at}> ?o }` }));

async function longestStall(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await setTimeout(20);
  await work();
  await setTimeout(20);
  delays.disable();
  return delays.max / 1e6;
}

const postgres = await startEmbeddedPostgres({ throwAway: true });
const service = await startService({ databaseUrl: postgres.url, logger: pino({ level: 'warn' }) });
const server = await startServer(service, { host: '127.0.0.1', port: 0 });

/** The body is made at once, so that this is not measured. */
function request(query, variables) {
  const body = Buffer.from(JSON.stringify({ query, variables }));
  return async () => {
    const response = await fetch(server.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const { data, errors } = await response.json();
    const [fault] = errors ?? data.result.userErrors ?? [];
    if (fault) throw new Error(fault.message);
    return data.result;
  };
}

const register = (type, input) =>
  request(
    `mutation ($input: Register${type}Input!) {
      result: register${type}(input: $input) { ${type.toLowerCase()} { id } userErrors { message } } }`,
    { input: { name: 'large', ...input } },
  );

try {
  const { schema } = await register('Schema', { documents: [{ content: HIERARCHY }] })();
  const { value } = await INPUT_TASKS.readSchema([{ content: HIERARCHY }], null, DEFAULT_LIMITS);
  // The parser is built at its first use.
  await register('Workload', { queries: MANY.slice(0, 10) })();
  const cases = {
    'A workload of 5,000 queries': [
      register('Workload', { queries: MANY }),
      () => MANY.map((query) => INPUT_TASKS.check(query, DEFAULT_LIMITS)),
    ],
    'A query of 770 kB': [
      register('Workload', { queries: [{ name: 'long', sparql: LONG_QUERY }] }),
      () => INPUT_TASKS.check({ sparql: LONG_QUERY }, DEFAULT_LIMITS),
    ],
    'A log with that query': [
      register('Workload', { logs: [LOG] }),
      () => INPUT_TASKS.foldLogs([Readable.from([Buffer.from(LOG)])], DEFAULT_LIMITS),
    ],
    'A schema of 300,000 statements, 24 MB': [
      register('Schema', { documents: [{ content: ONTOLOGY }] }),
      () => INPUT_TASKS.readSchema([{ content: ONTOLOGY }], null, DEFAULT_LIMITS),
    ],
    'A reformulation of 4,900 terms': [
      request(`{ result: reformulate(schemaId: "${schema.id}", sparql: "${WIDE_QUERY}") { size sparql } }`),
      () => INPUT_TASKS.flatUnions({ sparql: WIDE_QUERY }, value[0], true),
    ],
  };
  const rows = [];
  for (const [name, [throughApi, inPlace]] of Object.entries(cases)) {
    const [served, baseline] = [await longestStall(throughApi), await longestStall(inPlace)];
    rows.push({
      Input: name,
      'Longest stall': `${number(served)} ms`,
      'Worked in place': `${number(baseline)} ms`,
      Ratio: (served / baseline).toFixed(2),
    });
  }
  console.log(`${MACHINE}\n\n${table(rows)}`);
} finally {
  await server.close();
  await service.close();
  await postgres.stop();
}
