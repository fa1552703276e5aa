import pg from 'pg';

const BATCH = 50_000;

/** Makes the table `triples` with the columns s, p and o, and the indexes that a triple table usually has. */
export async function createTripleTable(url, triples) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query('CREATE TABLE triples (s text, p text, o text)');
    for (let start = 0; start < triples.length; start += BATCH) {
      const columns = [0, 1, 2].map((place) => triples.slice(start, start + BATCH).map((triple) => triple[place]));
      await client.query('INSERT INTO triples SELECT * FROM unnest($1::text[], $2::text[], $3::text[])', columns);
    }
    await client.query('CREATE INDEX ON triples (p, o); CREATE INDEX ON triples (s, p); ANALYZE triples');
  } finally {
    await client.end();
  }
}
