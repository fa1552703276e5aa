import type pg from 'pg';
import type { Term, Triple } from '../../rdf/term.js';
import { isNamed, keyOf, netChange, type TripleChange } from '../delta/triple-change.js';
import type { DefaultGraph } from '../source.js';
import { runOn } from '../sql/transaction.js';
import { lookUpIds } from './layout.js';
import { borrow, deleteGiven, giveBack, insertMissing, own, QUAD, TRIPLE } from './statements.js';
import { addNewTerms, indexQuads, indexStore, lockExistingStore, storeTables } from './store.js';

export interface Edit {
  readonly insert: readonly Triple[];
  /** Applied first, so a triple that is in both stays. What leaves a default graph that is a merge leaves every graph. */
  readonly remove: readonly Triple[];
}

/** A change of this share of the triples makes the planner's statistics useless. Smaller ones are left to autovacuum. */
const LARGE_SHARE = 0.1;

/** The arrays of ids that a statement is given, as a FROM item. */
function given(columns: readonly string[]): string {
  return `(SELECT * FROM unnest(${columns.map((_, at) => `$${at + 1}::integer[]`).join(', ')}) AS ids (${columns}))`;
}

const [TRIPLES, QUADS] = [given(TRIPLE), given(QUAD)];

/**
 * Changes triples within the caller's transaction, which must be READ COMMITTED, at a cost that follows their number and
 * not the store's size.
 */
export async function editTriples(
  client: pg.ClientBase,
  storeId: string,
  { insert, remove }: Edit,
  defaultGraph: DefaultGraph = 'UNION',
): Promise<TripleChange> {
  const tables = storeTables(storeId);
  const { terms, triples, quads } = tables;
  const run = runOn(client);
  await lockExistingStore(client, storeId);
  if (insert.length > 0)
    await run(addNewTerms(terms, 'SELECT unnest($1::text[]) AS term'), [[...new Set(insert.flat())]]);
  const ids = await lookUpIds(run, storeId, [...new Set([insert, remove].flat(2))]);
  const termOf = new Map(Array.from(ids, ([term, id]) => [id, term]));
  const [[tripleRows, quadRows, hasQuads]] = await run(
    `SELECT t.reltuples, q.reltuples, EXISTS (SELECT FROM ${quads})
     FROM pg_class AS t, pg_class AS q WHERE t.oid = $1::regclass AND q.oid = $2::regclass`,
    [triples, quads],
  );

  /** Runs a statement on those of the triples whose terms are known, and gives what it returns of each changed row. */
  async function apply(sql: string, asked: readonly Triple[], returned = TRIPLE): Promise<Triple[]> {
    const rows = asked
      .filter((triple) => triple.every((term) => ids.has(term)))
      .map((triple) => triple.map((term) => ids.get(term) as string));
    if (rows.length === 0) return [];
    const distinct = [...new Map(rows.map((row) => [keyOf(row), row])).values()];
    const columns = returned.map((column) =>
      // A triple that leaves every graph does not name those.
      column === 'g' && rows[0].length < QUAD.length
        ? `(SELECT term FROM ${terms} WHERE id = t.g)`
        : `t.${column}::text`,
    );
    const changed = await run(
      `${sql} RETURNING ${columns}`,
      rows[0].map((_, place) => distinct.map((row) => row[place])),
    );
    return changed.map((row) => {
      const [subject, predicate, object, ...graph] = row.map((value): Term => termOf.get(value) ?? value);
      return [subject, predicate, object, ...graph];
    });
  }

  const isMerge = defaultGraph === 'UNION';
  const inDefault = (all: readonly Triple[]): Triple[] => all.filter((triple) => !isNamed(triple));
  const inserted = new Set(insert.map(keyOf));
  const gone = remove.filter((triple) => !inserted.has(keyOf(triple)));
  const leftGraphs = await apply(deleteGiven(quads, QUADS, QUAD), gone.filter(isNamed), QUAD);
  const removed = [
    ...leftGraphs,
    ...(isMerge && hasQuads ? await apply(deleteGiven(quads, TRIPLES), inDefault(remove), QUAD) : []),
    ...(await apply(deleteGiven(triples, TRIPLES), inDefault(gone))),
    ...(isMerge ? await apply(giveBack(tables, QUADS), leftGraphs) : []),
  ];

  if (isMerge && hasQuads) await apply(own(tables, TRIPLES), inDefault(insert));
  const joinedGraphs = await apply(insertMissing(quads, QUADS, QUAD), insert.filter(isNamed), QUAD);
  const added = [
    ...joinedGraphs,
    ...(await apply(insertMissing(triples, TRIPLES), inDefault(insert))),
    ...(isMerge ? await apply(borrow(tables, QUADS), joinedGraphs) : []),
  ];

  // A triple that moves from one graph to another has left the merge and come back.
  const change = netChange([{ added, removed }]);
  const changed = [...change.added, ...change.removed];
  const isLarge = (part: readonly Triple[], rows: string): boolean =>
    part.length > Math.max(0, LARGE_SHARE * Number(rows));
  const hasManyQuads = isLarge(changed.filter(isNamed), quadRows);
  if (hasManyQuads) await indexQuads(client, storeId);
  if (hasManyQuads || isLarge(inDefault(changed), tripleRows)) {
    await indexStore(client, storeId);
    await run(`ANALYZE ${terms}`);
  }
  return change;
}
