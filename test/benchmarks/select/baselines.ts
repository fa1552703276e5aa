// Each store holds saturated triples. `prepare` gives `run`, which is timed, and `rowsOf`, which spells its result in N-Triples.
import { Store } from 'oxigraph';
import pg from 'pg';
import { onlyPattern } from '../../../src/query/algebra/only-pattern.js';
import { iri, literal } from '../../../src/rdf/term.js';
import { startEmbeddedPostgres } from '../../../src/service/embedded/postgres.js';
import { toNTriples } from '../../support/oracle.js';
import { startVirtuoso } from '../../support/virtuoso.js';

const BATCH = 100_000;
const PLACES = ['s', 'p', 'o'];
const ORDERS = ['s, p, o', 's, o, p', 'p, s, o', 'p, o, s', 'o, s, p', 'o, p, s'];
/** For data that is all in memory. Compiling a plan anew for each execution would cost more than it saves. */
const TUNING = "SET random_page_cost = 1.1; SET work_mem = '256MB'; SET maintenance_work_mem = '512MB'; SET jit = off";
const PLANNER_HINTS = [
  [],
  ['max_parallel_workers_per_gather = 0'],
  ['max_parallel_workers_per_gather = 0', 'enable_nestloop = off'],
  ['max_parallel_workers_per_gather = 0', 'enable_hashjoin = off', 'enable_mergejoin = off'],
];
const GRAPH = 'urn:saturated';

function* batchesOf(items) {
  for (let start = 0; start < items.length; start += BATCH) yield items.slice(start, start + BATCH);
}

/** Gives each term's id. */
async function fillTripleTable(client, triples) {
  const ids = new Map();
  for (const triple of triples) for (const term of triple) if (!ids.has(term)) ids.set(term, ids.size);
  await client.query('CREATE TABLE terms (id int, term text); CREATE TABLE triples (s int, p int, o int)');
  for (const terms of batchesOf([...ids.keys()])) {
    const columns = [terms.map((term) => ids.get(term)), terms];
    await client.query('INSERT INTO terms SELECT * FROM unnest($1::int[], $2::text[])', columns);
  }
  for (const batch of batchesOf(triples)) {
    const columns = PLACES.map((_, place) => batch.map((triple) => ids.get(triple[place])));
    await client.query('INSERT INTO triples SELECT * FROM unnest($1::int[], $2::int[], $3::int[])', columns);
  }
  await client.query('CREATE UNIQUE INDEX ON terms (id) INCLUDE (term)');
  for (const order of ORDERS) await client.query(`CREATE UNIQUE INDEX ON triples (${order})`);
  // Without these the planner takes a class to be independent of rdf:type.
  await client.query('CREATE STATISTICS ON p, o FROM triples; SET default_statistics_target = 1000');
  await client.query('VACUUM ANALYZE');
  return ids;
}

/** The ids of constants stand in the text, so that the one plan of the prepared statement is made for them. */
function sqlOf(head, { atoms }, ids) {
  const columns = new Map();
  const conditions = atoms.flatMap((atom, at) =>
    atom.flatMap((slot, place) => {
      const column = `t${at}.${PLACES[place]}`;
      if (!slot.startsWith('?')) return [`${column} = ${ids.get(slot) ?? -1}`];
      if (columns.has(slot)) return [`${column} = ${columns.get(slot)}`];
      columns.set(slot, column);
      return [];
    }),
  );
  const tables = [...atoms.map((_, at) => `triples t${at}`), ...head.map((_, at) => `terms d${at}`)];
  const decoding = head.map((variable, at) => `d${at}.id = ${columns.get(variable)}`);
  const terms = head.map((_, at) => `d${at}.term`);
  return `SELECT ${terms.join()} FROM ${tables.join()} WHERE ${[...conditions, ...decoding].join(' AND ')}`;
}

/** The planner misjudges joins of a table with itself, so the statement is planned several ways, and the quickest kept. */
async function bestPlanned(client, name, text) {
  const trials = [];
  for (const [at, hints] of PLANNER_HINTS.entries()) {
    const statement = { name: `${name}-${at}`, text, rowMode: 'array' };
    await client.query(['BEGIN', ...hints.map((hint) => `SET LOCAL ${hint}`)].join('; '));
    await client.query(statement);
    await client.query('COMMIT');
    for (let round = 0; round < 5; round++) {
      const start = performance.now();
      await client.query(statement);
      trials.push({ statement, ms: performance.now() - start });
    }
  }
  return trials.sort((a, b) => a.ms - b.ms)[0].statement;
}

export async function withPostgres(triples, work) {
  const postgres = await startEmbeddedPostgres({ throwAway: true });
  const client = new pg.Client(postgres.url);
  try {
    await client.connect();
    await client.query(TUNING);
    const ids = await fillTripleTable(client, triples);
    return await work(async ({ name, query }) => {
      const text = sqlOf(query.variables, onlyPattern(query, 'The baseline joins triple patterns.'), ids);
      const statement = await bestPlanned(client, name, text);
      return { run: () => client.query(statement), rowsOf: ({ rows }) => rows };
    });
  } finally {
    await client.end();
    await postgres.stop();
  }
}

export async function withVirtuoso(triples, work) {
  const virtuoso = await startVirtuoso({ maxRows: triples.length });
  const spell = ({ type, value, datatype, 'xml:lang': language }) =>
    type === 'uri' ? iri(value) : literal(value, { datatype, language });
  try {
    for (const batch of batchesOf(triples)) await virtuoso.loadText(toNTriples(batch), GRAPH);
    return await work(({ sparql }) => {
      const url = `${virtuoso.endpoint}?${new URLSearchParams({ query: sparql, 'default-graph-uri': GRAPH })}`;
      return {
        run: async () => (await fetch(url, { headers: { accept: 'application/sparql-results+json' } })).json(),
        rowsOf: ({ head, results }) => results.bindings.map((row) => head.vars.map((name) => spell(row[name]))),
      };
    });
  } finally {
    await virtuoso.stop();
  }
}

export function withOxigraph(triples, work) {
  const store = new Store();
  store.load(toNTriples(triples), { format: 'application/n-triples' });
  return work(({ sparql, query }) => ({
    run: () => store.query(sparql),
    rowsOf: (rows) => rows.map((row) => query.variables.map((name) => row.get(name.slice(1)).toString())),
  }));
}
