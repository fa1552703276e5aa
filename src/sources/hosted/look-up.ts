import type { Term, Triple } from '../../rdf/term.js';
import type { FindTriples, LookUp } from '../delta/changed-graph.js';
import { OF_NAMED_GRAPHS, shapeOf } from '../delta/triple-index.js';
import { select } from '../sql/clauses.js';
import type { RunSql } from '../sql/transaction.js';
import { lookUpIds } from './layout.js';
import { QUAD, TRIPLE } from './statements.js';
import { storeTables } from './store.js';

/** For a transaction that finds a few triples by index. The planner would scan for a look-up that wants only one. */
export const LOOK_UP_SETTINGS = [
  'SET LOCAL enable_nestloop = on',
  'SET LOCAL enable_seqscan = off',
  'SET LOCAL enable_bitmapscan = off',
];

/** For each shape of a triple, the order of the index that starts with its fixed places. */
const INDEX_ORDER = ['s, p, o', 's, p, o', 'p, o, s', 's, p, o', 'o, s, p', 'o, s, p', 'p, o, s', 's, p, o'];

function orderFor(shape: number, fixed: readonly string[]): string {
  if (!(shape & OF_NAMED_GRAPHS)) return INDEX_ORDER[shape];
  const suitsGraphFirst = fixed.includes('g') && !fixed.includes('s') && (fixed.includes('p') || !fixed.includes('o'));
  return suitsGraphFirst ? 'g, p, o, s' : `${INDEX_ORDER[shape % INDEX_ORDER.length]}, g`;
}

/** A row has the number of its look-up, four ids, and the terms of the places that the look-up leaves free. */
function printShape(storeId: string, shape: number): string {
  const { terms, triples, quads } = storeTables(storeId);
  const [table, columns] = shape & OF_NAMED_GRAPHS ? [quads, QUAD] : [triples, TRIPLE];
  const fixed = columns.filter((_, place) => shape & (1 << place));
  const matches = select({ columns, from: [table], where: fixed.map((name) => `${name} = k.${name}`) });
  const idOf = (name: string): string => (columns.includes(name) ? `t.${name}` : 'NULL::integer');
  const termOf = (name: string): string =>
    fixed.includes(name) || !columns.includes(name) ? 'NULL::text' : `(SELECT term FROM ${terms} WHERE id = t.${name})`;
  return select({
    columns: ['k.number', ...QUAD.map(idOf), ...QUAD.map(termOf)],
    from: ['k', `LATERAL (${matches} ORDER BY ${orderFor(shape, fixed)} LIMIT k.enough) AS t`],
    where: [`k.shape = ${shape}`],
  });
}

function printLookUps(storeId: string, shapes: ReadonlySet<number>): string {
  const arrays = [1, 2, 3, 4, 5, 6, 7].map((number) => `$${number}::integer[]`);
  return `WITH k (number, shape, enough, s, p, o, g) AS (SELECT * FROM unnest(${arrays.join(', ')}))
    ${[...shapes].map((shape) => printShape(storeId, shape)).join('\nUNION ALL\n')} LIMIT $8`;
}

/** Reads a store by index, within one transaction under `LOOK_UP_SETTINGS`. */
export function hostedLookUps(run: RunSql, storeId: string): FindTriples {
  /** Null for a term that the dictionary lacks. */
  const ids = new Map<Term, string | null>();

  async function learnIds(lookUps: readonly LookUp[]): Promise<void> {
    const mentioned = new Set(lookUps.flatMap(({ pattern }) => pattern));
    const unknown = [...mentioned].filter((term): term is Term => term !== null && !ids.has(term));
    if (unknown.length === 0) return;
    const found = await lookUpIds(run, storeId, unknown);
    for (const term of unknown) ids.set(term, found.get(term) ?? null);
  }

  return async (lookUps, maxTriples) => {
    await learnIds(lookUps);
    const found = lookUps.map((): Triple[] => []);
    const possible = lookUps
      .map((lookUp, number) => ({ ...lookUp, number, shape: shapeOf(lookUp.pattern) }))
      .filter(({ pattern }) => pattern.every((term) => term === null || ids.get(term) !== null));
    if (possible.length === 0) return found;
    const rows = await run(printLookUps(storeId, new Set(possible.map(({ shape }) => shape))), [
      possible.map(({ number }) => number),
      possible.map(({ shape }) => shape),
      possible.map(({ limit }) => (Number.isFinite(limit) ? limit : null)),
      ...QUAD.map((_, place) => possible.map(({ pattern }) => pattern[place] && ids.get(pattern[place]))),
      maxTriples + 1,
    ]);
    for (const [number, ...cells] of rows) {
      const [s, p, o, ...graph] = lookUps[Number(number)].pattern.map(
        (term, place) => term ?? cells[QUAD.length + place],
      );
      const triple: Triple = [s, p, o, ...graph];
      for (const [place, term] of triple.entries()) ids.set(term, cells[place]);
      found[Number(number)].push(triple);
    }
    return found;
  };
}
