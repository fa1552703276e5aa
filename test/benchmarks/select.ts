// Times the client's `select` on LUBM against other stores, and fails if rows differ or a target is missed.
// The argument is a folder that keeps the snapshots from one run to the next.
import { execFile } from 'node:child_process';
import {
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import { openViewSet } from '../../dist/client/index.js';
import { parseQuery } from '../../src/query/parse.js';
import { readTriples } from '../../src/rdf/read.js';
import { readSchemaDocument, schemaFrom } from '../../src/rdf/read-schema.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { corpusFile } from '../support/corpus.js';
import { saturate, sortRows } from '../support/oracle.js';
import { queriesOf } from '../support/public-workloads.js';
import { bytes, geometricMean, MACHINE, median, number, table, times } from './harness/report.js';
import { withOxigraph, withPostgres, withVirtuoso } from './select/baselines.js';
import { timePerCall } from './select/timing.js';

const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');
const CLIENT = join(import.meta.dirname, 'select/client-process.js');
const ONTOLOGY = corpusFile('lubm/univ-bench.owl');
const QUERIES = queriesOf({ folder: 'lubm' }).map((entry) => ({ ...entry, query: parseQuery(entry.sparql) }));
const FRESH_PROCESSES = 3;

/** These name something in the first department. As look-ups, they are asked of each department that both sizes have. */
const LOOK_UPS = QUERIES.filter(({ name }) => ['q01', 'q03', 'q04', 'q05', 'q07'].includes(name));
const CONSTANT = /<(http:\/\/www\.Department0\.[^>]*)>/;
const valuesOf = ({ sparql }) =>
  Array.from({ length: 15 }, (_, at) => CONSTANT.exec(sparql)[1].replace('Department0', `Department${at}`));

const [kept] = process.argv.slice(2);
const folder = kept ?? mkdtempSync(join(tmpdir(), 'viewsmith-select-'));
const node = (...args) => promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 28 });
const dataFile = (universities) => corpusFile(`lubm/lubm${universities}.nt.gz`);
const duration = (ms) => (ms < 1 ? `${number(ms * 1000)} µs` : `${number(ms)} ms`);
const print = (...paragraphs) => console.log(`${paragraphs.join('\n\n')}\n`);

function verdict(isMet, target) {
  if (!isMet) process.exitCode = 1;
  return `Target: ${target}. ${isMet ? 'Met' : 'MISSED'}.`;
}

function requireSameRows(what, actual, expected) {
  if (!isDeepStrictEqual(sortRows(actual), sortRows(expected))) {
    throw new Error(`${what}: the ${actual.length} rows differ from the ${expected.length} expected.`);
  }
}

function selectRows(views, { name, query }, parameters?) {
  return views.select(name, parameters).map((row) => query.variables.map((column) => fromRdfJs(row[column.slice(1)])));
}

async function saturated(universities) {
  const { schema } = schemaFrom(await readSchemaDocument({ content: readFileSync(ONTOLOGY, 'utf8') }, 0));
  const batches = [];
  for await (const batch of readTriples(createReadStream(dataFile(universities)), { blankPrefix: 'data_' })) {
    batches.push(batch);
  }
  return saturate(batches.flat(), schema);
}

/** The default recommendation for the workload on LUBM(1) and LUBM(10), and what the client measures in fresh processes. */
async function measureClients(title, workload, parameters = {}) {
  const clients = [];
  for (const universities of [1, 10]) {
    const path = join(folder, `${title}${universities}.views`);
    const inputs = ['--data', dataFile(universities), '--schema', ONTOLOGY, '--workload', workload];
    if (!existsSync(path)) await node(COMMAND, 'recommend', ...inputs, '--snapshot', path);
    const runs = [];
    const typical = (figure) => median(runs.map(figure));
    clients.push({
      title: `LUBM(${universities}), ${title}`,
      views: await openViewSet(path),
      fileBytes: statSync(path).size,
      path,
      runs,
      typical,
      selectMs: (name) => typical(({ selectMs }) => selectMs[name]),
    });
  }
  // In turns, so that a busy spell of the machine meets both sizes.
  for (let round = 0; round < FRESH_PROCESSES; round++) {
    for (const { path, runs } of clients) {
      runs.push(JSON.parse((await node('--expose-gc', CLIENT, path, JSON.stringify(parameters))).stdout));
    }
  }
  return clients;
}

/** Checks the rows of every query, and times those that have any. */
const against = (store, client) => async (prepare) => {
  const results = [];
  for (const entry of QUERIES) {
    const { run, rowsOf } = await prepare(entry);
    const rows = selectRows(client.views, entry);
    requireSameRows(`${entry.name} on ${store}`, rowsOf(await run()), rows);
    if (rows.length === 0) continue;
    const ms = await timePerCall(async (count) => {
      for (let call = 0; call < count; call++) await run();
    });
    results.push({ name: entry.name, rows: rows.length, ms, ratio: ms / client.selectMs(entry.name) });
  }
  return { store, results, mean: geometricMean(results.map(({ ratio }) => ratio)) };
};

function comparison(client, baselines) {
  const rows = baselines[0].results.map(({ name, rows }, at) => ({
    Query: name,
    Rows: rows.toLocaleString('en-US'),
    'First call': duration(client.typical(({ firstMs }) => firstMs[name])),
    '`select`': duration(client.selectMs(name)),
    ...Object.fromEntries(
      baselines.map(({ store, results }) => [store, `${duration(results[at].ms)} (${times(results[at].ratio)})`]),
    ),
  }));
  const blank = Object.fromEntries(Object.keys(rows[0]).map((title) => [title, '']));
  const means = Object.fromEntries(baselines.map(({ store, mean }) => [store, `**${times(mean)}**`]));
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const ratioOfTotals = (results) =>
    total(results.map(({ ms }) => ms)) / total(results.map(({ name }) => client.selectMs(name)));
  const totals = Object.fromEntries(
    baselines.map(({ store, results }) => [store, `**${times(ratioOfTotals(results))}**`]),
  );
  return table([
    ...rows,
    { ...blank, Query: 'Geometric mean', ...means },
    { ...blank, Query: 'Total time', ...totals },
  ]);
}

async function reportLargeStores(client) {
  const triples = await saturated(10);
  const postgres = await withPostgres(triples, against('PostgreSQL', client));
  const virtuoso = await withVirtuoso(triples, against('Virtuoso', client));
  print(
    '## `select` on LUBM(10)',
    comparison(client, [postgres, virtuoso]),
    `Both stores hold the ${triples.length.toLocaleString('en-US')} saturated triples, and give the client's rows.`,
    verdict(postgres.mean >= 100, 'at least 100 times faster than PostgreSQL'),
  );
}

async function reportLookUps(withConstants) {
  const workload = join(folder, 'look-ups');
  mkdirSync(workload, { recursive: true });
  for (const { name, sparql } of LOOK_UPS) {
    writeFileSync(join(workload, `${name}.rq`), `#+ parameters: given\n${sparql.replace(CONSTANT, '?given')}`);
  }
  const parameters = Object.fromEntries(LOOK_UPS.map((entry) => [entry.name, valuesOf(entry)]));
  const [small, large] = await measureClients('look-ups', workload, parameters);
  const ratioOf = ({ name }) => large.selectMs(name) / small.selectMs(name);
  const rows = LOOK_UPS.map((entry) => {
    const { name } = entry;
    const answers = ({ views }) => parameters[name].map((iri) => selectRows(views, entry, { given: `<${iri}>` }));
    const found = answers(large);
    requireSameRows(`${name} as a look-up`, found[0], selectRows(withConstants.views, entry));
    requireSameRows(`${name} on LUBM(1)`, answers(small).flat(), found.flat());
    return {
      Query: name,
      'Rows a call': number(found.flat().length / found.length),
      'LUBM(1)': duration(small.selectMs(name)),
      'LUBM(10)': duration(large.selectMs(name)),
      Ratio: times(ratioOf(entry)),
    };
  });
  const isMet = LOOK_UPS.every((entry) => ratioOf(entry) <= 2);
  print('## Look-ups by parameter', table(rows), verdict(isMet, 'at most twice as long on LUBM(10)'));
  return large;
}

function reportMemory(clients) {
  const multiple = ({ typical, fileBytes }, figure) => typical((run) => run[figure]) / fileBytes;
  const rows = clients.map((client) => ({
    'View set': client.title,
    File: bytes(client.fileBytes),
    'Time to open': duration(client.typical(({ openMs }) => openMs)),
    'Memory once open': times(multiple(client, 'openedBytes')),
    'After every query': times(multiple(client, 'answeredBytes')),
  }));
  const isMet = clients.every((client) => multiple(client, 'answeredBytes') <= 3);
  print('## Opening and memory', table(rows), verdict(isMet, 'heap and array buffers take at most 3 times the file'));
}

try {
  mkdirSync(folder, { recursive: true });
  const [small, large] = await measureClients('queries', corpusFile('lubm/queries'));
  reportMemory([large, await reportLookUps(large)]);
  await reportLargeStores(large);
  print(
    '## `select` on LUBM(1)',
    comparison(small, [await withOxigraph(await saturated(1), against('Oxigraph', small))]),
  );
  print(`${MACHINE}, at a load average of ${loadavg()[0].toFixed(1)}.`);
} finally {
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
