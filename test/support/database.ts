import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

/** Runs one statement on a connection of its own, and returns the rows. */
export async function queryOnce(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on the run's server. `drop` fails if a connection to it has been left open. */
export async function createTestDatabase() {
  const server = inject('postgresUrl');
  const name = `test_${randomBytes(8).toString('hex')}`;
  await queryOnce(server, `CREATE DATABASE ${name}`);
  const url = new URL(server);
  url.pathname = name;
  const drop = async () => {
    await queryOnce(server, `DROP DATABASE IF EXISTS ${name}`);
  };
  return { url: url.href, drop };
}
