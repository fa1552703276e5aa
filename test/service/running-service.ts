import pg from 'pg';
import { pino } from 'pino';
import { expect, onTestFailed, onTestFinished } from 'vitest';
import { LOCAL_TEAM_ID } from '../../src/service/access/teams.js';
import { registerSchema } from '../../src/service/schemas/schemas.js';
import { startSearch, watchSearch } from '../../src/service/searches/searches.js';
import { startService } from '../../src/service/service.js';
import { readSettings } from '../../src/service/settings.js';
import { registerSource } from '../../src/service/sources/sources.js';
import { uploadTriples } from '../../src/service/sources/writes.js';
import { readSnapshotBytes } from '../../src/service/versions/snapshots.js';
import { materializeViewSet, watchViewSet } from '../../src/service/view-sets/view-sets.js';
import { startWorker } from '../../src/service/worker.js';
import { registerWorkload } from '../../src/service/workloads/workloads.js';
import { createTestDatabase } from '../support/database.js';

export const team = LOCAL_TEAM_ID;
export const PREFIXES = 'PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ';

const PAINTERS = { painters: 'SELECT ?who WHERE { ?who a :Painter }' };
const star = (name) => Array.from({ length: 9 }, (_, at) => `?s :${name}${at} ?o${at} .`).join(' ');

/** More states than any search can visit. */
export const ENDLESS = {
  queries: Object.fromEntries(['a', 'b', 'c'].map((name) => [name, `SELECT * WHERE { ${star(name)} }`])),
  settings: { strategy: 'DFS', timeLimitSeconds: 600 },
};

export function valueIn({ value, userErrors }) {
  expect(userErrors).toEqual([]);
  return value;
}

/** A database for one test. All that is opened through it is closed with the test, last first. */
export async function testDatabase() {
  const { url, drop } = await createTestDatabase();
  const log = [];
  const logger = pino({ level: 'warn' }, { write: (line) => log.push(line) });
  onTestFailed(() => console.error(log.join('')));
  const closers = [drop];
  onTestFinished(async () => {
    for (const close of closers.reverse()) await close();
  });
  return {
    url,
    log,
    async service(environment = {}) {
      const service = await startService({ databaseUrl: url, logger, settings: readSettings(environment) });
      closers.push(service.close);
      return service;
    },
    async worker(service, options) {
      const worker = await startWorker(service, options);
      closers.push(worker.stop);
      return worker;
    },
    /** Holds up whoever uses the table, until the returned function is called. */
    async lock(table, mode = 'ACCESS EXCLUSIVE') {
      const client = new pg.Client(url);
      await client.connect();
      closers.push(() => client.end());
      await client.query(`BEGIN; LOCK ${table} IN ${mode} MODE`);
      return () => client.query('COMMIT');
    },
  };
}

export async function serviceWithWorker(environment) {
  const database = await testDatabase();
  const service = await database.service(environment);
  return { database, service, worker: await database.worker(service) };
}

export async function* bodyOf(...parts) {
  for (const part of parts) yield new TextEncoder().encode(part);
}

export function upload(service, sourceId, turtle, mode = 'replace') {
  return uploadTriples(service, team, sourceId, bodyOf(PREFIXES, turtle), { mediaType: 'text/turtle', mode });
}

/** The input of `startSearch`. By default :ann is a painter as stated, and :bob by inference. */
export async function registerExample(service, example = {}) {
  const { data = ':ann a :Painter . :bob :painted :harbour .', schema = ':painted rdfs:domain :Painter .' } = example;
  const texts = Object.entries(example.queries ?? PAINTERS);
  const queries = texts.map(([name, sparql]) => ({ name, sparql: PREFIXES + sparql }));
  const documents = [{ content: PREFIXES + schema, mediaType: 'text/turtle' }];
  const sourceId = valueIn(await registerSource(service, team, { name: 'museum' })).id;
  await upload(service, sourceId, data);
  return {
    sourceId,
    schemaId: valueIn(await registerSchema(service, team, { name: 'art', documents })).id,
    workloadId: valueIn(await registerWorkload(service, team, { name: 'shop', queries })).id,
    ...example.settings,
  };
}

export async function startExample(service, example) {
  return valueIn(await startSearch(service, team, await registerExample(service, example)));
}

async function first(watch, test) {
  for await (const state of await watch) if (test(state)) return state;
  throw new Error('The watch ended before the awaited state.');
}

export function searchWhen(service, id, test = ({ phase }) => phase === 'DONE') {
  return first(watchSearch(service, team, id), test);
}

export function viewSetWhen(service, name, test = ({ status }) => status !== 'BUILDING') {
  return first(watchViewSet(service, team, name), test);
}

export async function searchExample(service, example) {
  const search = await searchWhen(service, (await startExample(service, example)).id);
  expect(search).toMatchObject({ status: 'SUCCEEDED', error: null });
  return search;
}

export async function materialize(service, name, { recommendationId }) {
  valueIn(await materializeViewSet(service, team, { name, recommendationId }));
  return viewSetWhen(service, name);
}

export function snapshotOf(service, teamId, viewSetId, version) {
  return readSnapshotBytes(service, { teamId, viewSetId, version });
}

/** Resolves once that many statements of this database wait for a lock on a table. */
export async function untilBlocked(service, count = 1) {
  const waiting = `SELECT FROM pg_locks JOIN pg_database ON oid = database WHERE NOT granted AND datname = current_database()`;
  await expect.poll(async () => (await service.pool.query(waiting)).rowCount, { timeout: 30_000 }).toBe(count);
}
