// Loads LUBM into a hosted source, against bare parsing, COPY and the same indexes. Arguments: universities, rounds.
import { createReadStream } from 'node:fs';
import { cpus, loadavg, totalmem } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { StreamParser, termToId } from 'n3';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { readTriples } from '../../dist/rdf/read.js';
import { inTransaction } from '../../dist/service/database/pool.js';
import { startEmbeddedPostgres } from '../../dist/service/embedded/postgres.js';
import { loadTriples } from '../../dist/sources/hosted/load.js';
import { createHostedStore, indexStore, storeTables } from '../../dist/sources/hosted/store.js';
import { corpusFile } from '../support/corpus.js';

const TARGET = 2;
const LINES_PER_CHUNK = 10_000;
const STORE = '1';

const [universities = '10', rounds = '3'] = process.argv.slice(2);
const file = corpusFile(`lubm/lubm${universities}.nt.gz`);
const tables = storeTables(STORE);

function* chunksOf(lines) {
  for (let at = 0; at < lines.length; at += LINES_PER_CHUNK) yield lines.slice(at, at + LINES_PER_CHUNK).join('');
}

/** The least that fills the same tables: N3.js, ids from a map in memory, no checks, and no second writer in mind. */
async function loadBare(client) {
  const [ids, terms, triples] = [new Map(), [], new Set()];
  const idOf = (term) => {
    const text = termToId(term);
    if (!ids.has(text)) {
      ids.set(text, ids.size + 1);
      terms.push(`${ids.size}\t${JSON.stringify(text).slice(1, -1)}\n`);
    }
    return ids.get(text);
  };
  const parser = new StreamParser({ format: 'N-Triples' });
  parser.on('data', (quad) => triples.add(`${idOf(quad.subject)}\t${idOf(quad.predicate)}\t${idOf(quad.object)}\n`));
  await pipeline(createReadStream(file), createGunzip(), parser);
  await pipeline(chunksOf(terms), client.query(copyFrom(`COPY ${tables.terms} FROM STDIN`)));
  await pipeline(chunksOf([...triples]), client.query(copyFrom(`COPY ${tables.triples} (s, p, o) FROM STDIN`)));
  await indexStore(client, STORE);
}

const loadHosted = (client) =>
  loadTriples(client, STORE, readTriples(createReadStream(file), { blankPrefix: 'b' }), 'replace');

async function measure(pool, load) {
  await pool.query('DROP SCHEMA IF EXISTS hosted CASCADE; CREATE SCHEMA hosted');
  await inTransaction(pool, (client) => createHostedStore(client, STORE));
  await pool.query('CHECKPOINT');
  const start = performance.now();
  await inTransaction(pool, load);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, triples: Number((await pool.query(`SELECT count(*) FROM ${tables.triples}`)).rows[0].count) };
}

const postgres = await startEmbeddedPostgres({ throwAway: true });
const pool = new pg.Pool({ connectionString: postgres.url });
try {
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 1e9)} GB, Node ${process.version}`;
  console.log(`LUBM(${universities}) on ${machine}, at a load average of ${loadavg()[0].toFixed(1)}\n`);
  console.log('| Round | Triples | Parsing, COPY and indexes | Hosted source | Ratio |\n|--:|--:|--:|--:|--:|');
  const ratios = [];
  for (let round = 1; round <= Number(rounds); round++) {
    const [bare, hosted] = [await measure(pool, loadBare), await measure(pool, loadHosted)];
    if (bare.triples !== hosted.triples)
      throw new Error(`The loads gave ${bare.triples} and ${hosted.triples} triples.`);
    ratios.push(hosted.seconds / bare.seconds);
    const times = [bare, hosted].map(({ seconds }) => `${seconds.toFixed(1)} s`);
    console.log(
      `| ${[round, hosted.triples.toLocaleString('en'), ...times, `${ratios.at(-1).toFixed(2)}×`].join(' | ')} |`,
    );
  }
  const median = ratios.sort((a, b) => a - b)[ratios.length >> 1];
  console.log(`\nThe median ratio is ${median.toFixed(2)}. The target is at most ${TARGET}.`);
  if (median > TARGET) process.exitCode = 1;
} finally {
  await pool.end();
  await postgres.stop();
}
