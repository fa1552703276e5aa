// The ways in which Figure 8 lays data out in PostgreSQL. Each gives the SQL of every query, with terms as its result.
import { isVariable } from '../../../dist/query/conjunctive.js';
import { viewQueries } from '../../../dist/search/source-queries.js';
import { lookUpIds } from '../../../dist/sources/hosted/layout.js';
import { storeTables } from '../../../dist/sources/hosted/store.js';
import { hostedViewSql } from '../../../dist/sources/hosted/view-sql.js';
import { select } from '../../../dist/sources/sql/clauses.js';
import { exportScript } from '../../../dist/sources/sql/export.js';
import { rewritingSql } from '../../../dist/sources/sql/rewriting.js';

const COLUMNS = ['s', 'p', 'o'];
/** Their prefixes are all combinations of one, two and three columns. */
const INDEXES = ['p, s, o', 'p, o, s', 's, p, o', 's, o, p', 'o, p, s', 'o, s, p'];

/** Runs statements that fill a new schema, and measures them. */
async function build(client, schemaName, statements) {
  await client.query(`DROP SCHEMA IF EXISTS ${schemaName} CASCADE; CREATE SCHEMA ${schemaName}`);
  const start = performance.now();
  await client.query(statements);
  const buildSeconds = (performance.now() - start) / 1000;
  const { rows: tables } = await client.query(
    `SELECT oid::regclass::text AS name, pg_total_relation_size(oid)::float AS bytes, reltuples::float AS rows
     FROM pg_class WHERE relnamespace = $1::regnamespace AND relkind IN ('r', 'm')`,
    [schemaName],
  );
  // Index-only scans need the visibility map.
  await client.query(`VACUUM ${tables.map(({ name }) => name).join(', ')}`);
  const sum = (field) => tables.reduce((total, table) => total + table[field], 0);
  return { buildSeconds, tables: tables.length, storedRows: sum('rows'), bytes: sum('bytes') };
}

/** As `viewsmith` exports them: tables of terms, indexed where a rewriting selects or joins. */
export async function recommendedViews(client, storeId, { schema, settings }, { views, rewritings }) {
  const schemaName = settings.reasoning.toLowerCase();
  const viewSql = viewQueries(views, schema, settings.reasoning).map((query) => hostedViewSql(storeId, query));
  const script = exportScript({ views, viewSql, rewritings, schemaName });
  const transaction = script.slice(script.indexOf('BEGIN'), script.lastIndexOf('\nCOMMIT;'));
  const built = await build(client, schemaName, `${transaction} COMMIT`);
  return { ...built, sql: rewritings.map((rewriting) => rewritingSql(rewriting, views, schemaName)) };
}

/** A copy of a store, indexed and clustered as in Section 6. If restricted, only triples that match an atom are in it. */
export async function tripleTable(client, storeId, patterns, isRestricted) {
  const name = isRestricted ? 'restricted' : 'saturated';
  const { terms, triples } = storeTables(storeId);
  const atoms = patterns.flatMap((pattern) => pattern.atoms);
  const run = async (text, values) => (await client.query({ text, values, rowMode: 'array' })).rows;
  const ids = await lookUpIds(run, storeId, atoms.flat());
  const matches = (atom) => atom.flatMap((slot, at) => (isVariable(slot) ? [] : `${COLUMNS[at]} = ${ids.get(slot)}`));
  const kept = isRestricted ? atoms.map((atom) => matches(atom).join(' AND ')).join(' OR ') : 'true';
  const statements = [
    `CREATE TABLE ${name}.triples AS SELECT * FROM ${triples} WHERE ${kept} ORDER BY p, s`,
    ...INDEXES.map((columns) => `CREATE INDEX ON ${name}.triples (${columns})`),
    `CREATE STATISTICS ${name}.class_sizes (mcv) ON p, o FROM ${name}.triples`,
    `CREATE TABLE ${name}.terms AS SELECT * FROM ${terms}
     WHERE id IN (SELECT unnest(ARRAY[s, p, o]) FROM ${name}.triples)`,
    `CREATE UNIQUE INDEX ON ${name}.terms (id); CREATE INDEX ON ${name}.terms USING hash (term)`,
    `ANALYZE ${name}.triples, ${name}.terms`,
  ];

  const selfJoin = ({ head, atoms }) => {
    const values = new Map(ids);
    const where = atoms.flatMap((atom, index) =>
      atom.flatMap((slot, at) => {
        const value = `t${index}.${COLUMNS[at]}`;
        if (values.has(slot)) return `${value} = ${values.get(slot)}`;
        values.set(slot, value);
        return [];
      }),
    );
    const columns = head.map((slot, at) => `(SELECT term FROM ${name}.terms WHERE id = ${values.get(slot)}) AS c${at}`);
    return select({ columns, from: atoms.map((_, index) => `${name}.triples AS t${index}`), where });
  };
  return { ...(await build(client, name, statements.join(';'))), sql: patterns.map(selfJoin) };
}

export async function materializedQueries(client, queries) {
  const statements = queries.map((sql, at) => `CREATE TABLE answers.q${at} AS ${sql}; ANALYZE answers.q${at}`);
  const built = await build(client, 'answers', statements.join(';'));
  return { ...built, sql: queries.map((_, at) => `SELECT * FROM answers.q${at}`) };
}
