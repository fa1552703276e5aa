import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combineChanges, readChanges, writeChanges } from '../../src/engine/format/changes.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { inTransaction } from '../../src/service/database/pool.js';
import { netChange } from '../../src/sources/delta/triple-change.js';
import { viewChanges } from '../../src/sources/delta/view-delta.js';
import { editTriples } from '../../src/sources/hosted/edit.js';
import { hostedLookUps, LOOK_UP_SETTINGS } from '../../src/sources/hosted/look-up.js';
import { lockStore, storeTables } from '../../src/sources/hosted/store.js';
import { inReadTransaction } from '../../src/sources/sql/transaction.js';
import { graphs, patterns, schemas } from '../support/arbitraries.js';
import { applyEdit, edits } from '../support/edits.js';
import { oracle } from '../support/oracle.js';
import { onePremiseSchemas, saturateUnder } from '../support/owl.js';
import { ex, NO_SCHEMA, query, useHostedStores } from './hosted-stores.js';

const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const stores = useHostedStores();

const edit = ({ id }, { insert = [], remove = [] }) =>
  inTransaction(stores.pool(), (client) => editTriples(client, id, { insert, remove }));

const changesOf = ({ id }, views, change, maxWork?) =>
  inReadTransaction(
    stores.pool(),
    (run) => viewChanges(views, change, hostedLookUps(run, id), maxWork),
    new AbortController().signal,
    LOOK_UP_SETTINGS,
  );

function rowCounts(views, triples, schema) {
  const { table } = oracle(saturateUnder(triples, schema));
  return views.map(([pattern, counted]) => {
    const { rows, counts } = table(pattern);
    return new Map(rows.map((row, at) => [row.join(' '), counted ? counts[at] : 1]));
  });
}

test.each([
  ['RDFS', schemas],
  ['OWL', onePremiseSchemas],
])(
  'under %s, the changes of random views, counted or not, lead from their rows before to their rows after',
  async (_, rules) => {
    const viewLists = fc.array(fc.tuple(patterns(3), fc.boolean()), { minLength: 8, maxLength: 8 });
    const rounds = fc.array(fc.array(edits, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 3 });
    const seen = { gained: 0, lost: 0 };
    const property = fc.asyncProperty(rules, graphs, viewLists, rounds, async (schema, start, views, batches) => {
      const store = await stores.create();
      await edit(store, { insert: start });
      const queries = views.map(([pattern, counted]) => factorize(pattern, schema, counted));
      const held = rowCounts(views, start, schema);
      let triples = start;
      for (const batch of batches) {
        const logged = [];
        for (const drawn of batch) {
          const applied = applyEdit(triples, drawn);
          triples = applied.triples;
          logged.push(await edit(store, applied));
        }
        for (const { view, rows, deltas } of await changesOf(store, queries, netChange(logged))) {
          for (const [at, row] of rows.entries()) {
            const count = (held[view].get(row.join(' ')) ?? 0) + deltas[at];
            if (count === 0) held[view].delete(row.join(' '));
            else held[view].set(row.join(' '), count);
            seen[deltas[at] > 0 ? 'gained' : 'lost']++;
          }
        }
        expect(held).toEqual(rowCounts(views, triples, schema));
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 30 });
    expect(Math.min(seen.gained, seen.lost)).toBeGreaterThan(200);
  },
);

test('a fact with a thousand derivations takes a few look-ups, and goes with the last of them', async () => {
  const members = Array.from({ length: 1_000 }, (_, at) => [ex(at), ex('memberOf'), ex('club')]);
  const store = await stores.create(members);
  const schema = { ...NO_SCHEMA, range: [[ex('memberOf'), ex('Group')]] };
  const groups = [query(['?x'], [['?x', TYPE, ex('Group')]], true, schema)];
  expect(await changesOf(store, groups, await edit(store, { remove: members.slice(0, 1) }), 10)).toEqual([]);
  expect(await changesOf(store, groups, await edit(store, { remove: members }))).toEqual([
    { view: 0, rows: [[ex('club')]], deltas: [-1] },
  ]);
});

test('a node of many triples keeps a class while one of its properties still implies it', async () => {
  const link = (property, at) => [ex('hub'), ex(property), ex(at)];
  const noise = Array.from({ length: 100 }, (_, at) => link('other', at));
  const store = await stores.create([...noise, link('owns', 1), link('runs', 1)]);
  const schema = { ...NO_SCHEMA, domain: ['owns', 'runs'].map((property) => [ex(property), ex('Firm')]) };
  const firms = [query(['?x'], [['?x', TYPE, ex('Firm')]], true, schema)];
  const after = async (change) => changesOf(store, firms, await edit(store, change));
  expect(await after({ remove: [link('owns', 1)] })).toEqual([]);
  expect(await after({ remove: [link('runs', 1)] })).toMatchObject([{ deltas: [-1] }]);
  expect(await after({ insert: [link('owns', 2), link('owns', 3)] })).toMatchObject([{ deltas: [1] }]);
});

test('a change that takes too much work is given up, and never cut short', async () => {
  const store = await stores.create(Array.from({ length: 100 }, (_, at) => [ex(at), ex('in'), ex('club')]));
  const atoms = [
    ['?x', ex('in'), '?club'],
    ['?club', ex('at'), '?town'],
  ];
  const views = [query(['?x', '?town'], atoms)];
  const change = await edit(store, { insert: [[ex('club'), ex('at'), ex('town')]] });
  expect(await changesOf(store, views, change, 50)).toBeNull();
  expect((await changesOf(store, views, change))[0].rows).toHaveLength(100);
});

test('the rows that a deep hierarchy makes of a few triples count as work', async () => {
  const members = Array.from({ length: 20 }, (_, at) => [
    [ex(at), ex('in'), ex('club')],
    [ex(at), TYPE, ex('C0')],
  ]);
  const store = await stores.create(members.flat());
  const subClassOf = Array.from({ length: 99 }, (_, at) => [ex(`C${at}`), ex(`C${at + 1}`)]);
  const atoms = [
    ['?club', ex('at'), '?town'],
    ['?x', ex('in'), '?club'],
    ['?x', TYPE, '?class'],
  ];
  const views = [query(['?x', '?class'], atoms, true, { ...NO_SCHEMA, subClassOf })];
  const change = await edit(store, { insert: [[ex('club'), ex('at'), ex('town')]] });
  expect((await changesOf(store, views, change))[0].rows).toHaveLength(2_000);
  expect(await changesOf(store, views, change, 1_000)).toBeNull();
});

test('a write that waits for a store which is then dropped says that the source is gone', async () => {
  const triples = [[ex('a'), ex('p'), ex('b')]];
  const store = await stores.create(triples);
  const writes = await inTransaction(stores.pool(), async (client) => {
    await lockStore(client, store.id);
    const waiting = Promise.allSettled([edit(store, { remove: triples }), store.load(triples, 'replace')]);
    const blocked = "SELECT FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()";
    await expect.poll(() => stores.sql(blocked), { timeout: 60_000 }).toHaveLength(2);
    await client.query(`DROP TABLE ${Object.values(storeTables(store.id))}`);
    return { waiting };
  });
  expect((await writes.waiting).map(({ reason }) => reason.code)).toEqual(['NOT_FOUND', 'NOT_FOUND']);
});

test('long literals that stand in thousands of rows are told apart, from the store to a combined change', async () => {
  const store = await stores.create(Array.from({ length: 3_000 }, (_, at) => [ex(at), ex('in'), ex('club')]));
  const [first, second] = ['a', 'b'].map((end) => [ex('club'), ex('about'), `"${'x'.repeat(20_000)}${end}"`]);
  const atoms = [
    ['?x', ex('in'), '?club'],
    ['?club', ex('about'), '?text'],
  ];
  const queries = [query(['?text', '?x'], atoms)];
  const steps = [];
  for (const [at, change] of [{ insert: [first] }, { remove: [first], insert: [second] }].entries()) {
    const views = await changesOf(store, queries, await edit(store, change));
    steps.push(
      readChanges(writeChanges({ from: `${at}`, to: { version: '', stamp: `${at + 1}`, builtAt: '' }, views })),
    );
  }
  const [{ rows, deltas }] = combineChanges(steps).views;
  expect([rows.length, new Set(deltas), new Set(rows.map(([text]) => text))]).toEqual([
    3_000,
    new Set([1]),
    new Set([second[2]]),
  ]);
});
