import { createInterface } from 'node:readline';
import pg from 'pg';
import { startEmbeddedPostgres } from '../../src/service/embedded/postgres.js';

// A process that owns a server, for tests to interrupt and kill. On Ctrl-C it uses the server once more, then stops it.

const { url, dataDir, stop } = await startEmbeddedPostgres(JSON.parse(process.argv[2]));
const input = createInterface({ input: process.stdin }).on('close', stop);
process.once('SIGINT', async () => {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query("SELECT pg_sleep(0.2), 'drained' AS outcome");
  await client.end();
  console.log(JSON.stringify(rows[0].outcome));
  input.close();
});
console.log(JSON.stringify({ url, dataDir }));
