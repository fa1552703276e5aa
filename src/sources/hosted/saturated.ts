import type pg from 'pg';
import type { RdfsSchema } from '../../rdf/schema.js';
import { isBlank, type Term } from '../../rdf/term.js';
import { RDF_TYPE } from '../../rdf/vocabulary.js';
import { theoryOf } from '../../reformulation/owl/theory.js';
import type { Source } from '../source.js';
import { SqlReader } from '../sql/reader.js';
import { inReadTransaction, type RunSql } from '../sql/transaction.js';
import { lookUpIds, resolvedLayout, spareId } from './layout.js';
import { isMissingFrom, QUAD, TRIPLE } from './statements.js';
import { storeTables } from './store.js';

/** Made within the read's transaction, and so gone with its rollback. */
const [COPY, NAMED_COPY] = ['pg_temp.saturated', 'pg_temp.saturated_quads'];

/**
 * Table 1 of the paper and OWL's rules with one premise, applied to the triples that round $1 added. $2 is `rdf:type`. A literal's id is negative.
 * An inference belongs to the graph of its premise.
 */
function nextRound(copy: string, columns: readonly string[]): string {
  const g = columns === QUAD ? ', g' : '';
  const restrictions = 'unnest($13::integer[], $14::integer[], $15::integer[]) AS has_value (a, b, c)';
  return `
  WITH latest AS (SELECT ${columns} FROM ${copy} WHERE round = $1::integer), derived (${columns}) AS (
    SELECT s, p, b${g} FROM latest JOIN unnest($3::integer[], $4::integer[]) AS sub_class (a, b) ON o = a AND p = $2::integer
    UNION SELECT s, b, o${g} FROM latest JOIN unnest($5::integer[], $6::integer[]) AS sub_property (a, b) ON p = a
    UNION SELECT s, $2, b${g} FROM latest JOIN unnest($7::integer[], $8::integer[]) AS domain (a, b) ON p = a
    UNION SELECT o, $2, b${g} FROM latest JOIN unnest($9::integer[], $10::integer[]) AS range (a, b) ON p = a AND o > 0
    UNION SELECT o, b, s${g} FROM latest JOIN unnest($11::integer[], $12::integer[]) AS inverse (a, b) ON p = a AND o > 0
    UNION SELECT s, $2, a${g} FROM latest JOIN ${restrictions} ON p = b AND o = c
    UNION SELECT s, b, c${g} FROM latest JOIN ${restrictions} ON p = $2 AND o = a
  ), added AS (
    INSERT INTO ${copy} SELECT ${columns}, $1 + 1 FROM derived AS t WHERE ${isMissingFrom(copy, columns)}
    RETURNING 1
  )
  SELECT count(*) FROM added`;
}

/** Fills the copies, and returns the terms that borrowed an id for them. */
async function saturate(run: RunSql, storeId: string, schema: RdfsSchema): Promise<Term[]> {
  const { subClassOf, subPropertyOf, domain, range, inverseOf, hasValue } = theoryOf(schema);
  const relations = [subClassOf, subPropertyOf, domain, range, inverseOf];
  const terms = [...new Set([RDF_TYPE, ...relations.flat(2), ...hasValue.flat()])];
  // A blank node of the schema is not the data's blank node of the same label.
  const named = terms.filter((term) => !isBlank(term));
  const ids = await lookUpIds(run, storeId, named);
  const borrowers = terms.filter((term) => !ids.has(term));
  for (const [index, term] of borrowers.entries()) ids.set(term, `${spareId(term, index)}`);
  const columnsOf = (rows: readonly (readonly Term[])[], length: number): unknown[] =>
    Array.from({ length }, (_, column) => rows.map((row) => ids.get(row[column])));
  const rules = [
    ids.get(RDF_TYPE),
    ...relations.flatMap((relation) => columnsOf(relation, 2)),
    ...columnsOf(hasValue, 3),
  ];

  const hidden = terms.filter(isBlank).map((term) => ids.get(term));
  const { triples, quads } = storeTables(storeId);
  for (const [copy, table, columns] of [
    [COPY, triples, TRIPLE],
    [NAMED_COPY, quads, QUAD],
  ] as const) {
    await run(`CREATE TEMPORARY TABLE ${copy} AS SELECT ${columns}, 0 AS round FROM ${table}`);
    if ((await run(`SELECT FROM ${copy} LIMIT 1`)).length === 0) continue;
    await run(`ANALYZE ${copy}`);
    const statement = nextRound(copy, columns);
    for (let round = 0, added = 1; added > 0; round++) added = Number((await run(statement, [round, ...rules]))[0][0]);
    await run(`DELETE FROM ${copy} WHERE s = ANY ($1) OR p = ANY ($1) OR o = ANY ($1)`, [hidden]);
    await run(`CREATE INDEX ON ${copy} (p, o, s); CREATE INDEX ON ${copy} (s); ANALYZE ${copy}`);
  }
  return borrowers;
}

/** Reads a saturated copy of the store, made afresh for each read. Its queries are factorized under the empty schema. */
export function saturatedHostedSource(pool: pg.Pool, storeId: string, schema: RdfsSchema): Source {
  return {
    read: (work, signal) =>
      inReadTransaction(
        pool,
        async (run) => {
          const borrowers = await saturate(run, storeId, schema);
          await run('SET TRANSACTION READ ONLY');
          return work(
            new SqlReader(run, async (batch) => ({
              ...(await resolvedLayout(run, storeId, batch, borrowers)),
              table: COPY,
              namedTable: NAMED_COPY,
            })),
          );
        },
        signal,
        ['SET TRANSACTION READ WRITE'],
      ),
  };
}
