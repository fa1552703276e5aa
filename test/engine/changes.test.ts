import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combineChanges, readChanges, writeChanges } from '../../src/engine/format/changes.js';
import { readSnapshot } from '../../src/engine/format/snapshot.js';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { differenceOf } from '../../src/service/versions/difference.js';
import { algebraQueries, NAMED_NODES, pathQueries } from '../support/algebra-arbitraries.js';
import { naiveTables, viewsFor } from '../support/answering.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { saturate, sortRows } from '../support/oracle.js';
import { node, range, refusal, selectFrom, snapshotOf, step } from './snapshots.js';

const changesBetween = (earlier, later) =>
  differenceOf(readSnapshot(earlier), readSnapshot(later), Number.POSITIVE_INFINITY);

const QUERIES = [
  selectFrom(['?a', '?b'], [[0, '?a', '?b']]),
  selectFrom(['?b'], [[0, node(9), '?b']]),
  selectFrom(
    ['?a', '?c'],
    [
      [0, '?a', '?b'],
      [1, '?b', '?c', '?d'],
    ],
  ),
  selectFrom(['?a'], [[0, '?a', '?b'], [1, '?b', '?c', '?c'], [2]]),
].map((query, at) => ({ ...query, name: `q${at}` }));

const rowsOf = (width, values) =>
  fc.uniqueArray(fc.array(fc.nat(values).map(node), { minLength: width, maxLength: width }), {
    selector: String,
    maxLength: 40,
    size: 'max',
  });

const contents = fc
  .tuple(rowsOf(2, 9), rowsOf(3, 3), fc.boolean(), fc.integer({ min: 1, max: 3 }))
  .map(([pairs, triples, holds, most]) => [
    { width: 2, rows: pairs, counts: pairs.map((_, at) => 1 + (at % most)) },
    { width: 3, rows: triples },
    { width: 0, rows: holds ? [[]] : [] },
  ]);

const answersOf = (views) => QUERIES.map(({ name }) => sortRows(views.answer(name).rows));

test('changes, one by one or combined, lead to the rows of the later snapshot', () => {
  fc.assert(
    fc.property(fc.array(contents, { minLength: 2, maxLength: 8 }), (versions) => {
      const files = versions.map((views) => snapshotOf(views, QUERIES));
      const untouched = files[0].slice();
      const [asked, silent, leaping] = [0, 1, 2].map(() => LoadedViewSet.open(files[0]));
      const steps = files
        .slice(1)
        .map((file, at) => readChanges(writeChanges(step(7 + at, changesBetween(files[at], file)))));
      for (const [at, changes] of steps.entries()) {
        asked.apply(changes);
        silent.apply(changes);
        expect(answersOf(asked)).toEqual(answersOf(LoadedViewSet.open(files[at + 1])));
      }
      leaping.apply(combineChanges(steps));
      expect(changesBetween(leaping.toBytes(), files.at(-1))).toEqual([]);
      expect(Buffer.compare(asked.toBytes(), silent.toBytes())).toBe(0);
      expect(LoadedViewSet.open(asked.toBytes())).toMatchObject(steps.at(-1).to);
      expect(Buffer.compare(files[0], untouched)).toBe(0);
    }),
    { seed: 7, numRuns: 50 },
  );
});

function snapshotOn({ views, rewritings }, triples) {
  const builder = new SnapshotBuilder({ name: 'n', version: '0', stamp: 's0', views, queries: rewritings });
  const tableOf = naiveTables(triples);
  for (const [at, view] of views.entries()) {
    const { rows, counts } = tableOf(view);
    builder.add(at, rows, counts);
  }
  return builder.finish();
}

test('over the whole algebra, a view set that changes between answers agrees with one opened fresh', async () => {
  const queries = fc.oneof({ arbitrary: algebraQueries, weight: 3 }, pathQueries);
  let changedAnswers = 0;
  await fc.assert(
    fc.asyncProperty(
      queries,
      schemas,
      fc.array(graphs, { minLength: 5, maxLength: 5 }),
      async ({ sparql }, schema, parts) => {
        const asked = sparql.replace(/VALUES[^}]*\}|:\w+/g, (match) => (match === ':a' ? '?given' : match));
        const parameters = asked === sparql ? {} : { given: node('a') };
        const { recommendation } = await viewsFor(asked, [], schema, { parameters, timeLimitSeconds: 0.005 });
        // Each version keeps a part of the one before it. The first lacks the constants that the plan is made for.
        const data = [[], ...parts.slice(1).map((part, at) => [...NAMED_NODES, ...parts[at], ...part])];
        const files = data.map((triples) => snapshotOn(recommendation, saturate(triples, schema)));
        const rowsIn = (views) => sortRows(views.answer('q', { parameters }).rows);
        const followers = [LoadedViewSet.open(files[0])];
        let last = rowsIn(followers[0]);
        for (let at = 1; at < files.length; at++) {
          const views = changesBetween(files[at - 1], files[at]);
          for (const follower of followers) follower.apply(step(Number(follower.version), views));
          followers.push(LoadedViewSet.open(files[at]));
          const answers = followers.map(rowsIn);
          for (const answer of answers) expect(answer).toEqual(answers[at]);
          if (`${last}` !== `${answers[at]}`) changedAnswers++;
          last = answers[at];
        }
      },
    ),
    { seed: 7, numRuns: 80 },
  );
  expect(changedAnswers).toBeGreaterThan(80);
});

const PAIR = [node(1), node(2)];
const smallViews = (counts = [2]) =>
  LoadedViewSet.open(
    snapshotOf(
      [
        { width: 2, rows: [PAIR, [node(3), node(2)]].slice(0, counts.length), counts },
        { width: 3, rows: [[node(2), node(3), node(3)]] },
        { width: 0, rows: [[]] },
      ],
      [
        ...QUERIES,
        {
          ...selectFrom(
            ['?b'],
            [
              [0, '?a', '?b'],
              [1, '?b', '?c', '?d'],
            ],
          ),
          name: 'sum',
        },
      ],
    ),
  );

test.each([
  [{ view: 0, rows: [PAIR], deltas: [-3] }, 'a row of view "v0" would occur -1 times'],
  [{ view: 0, rows: [PAIR, PAIR], deltas: [-2, -1] }, 'would occur -1 times'],
  [{ view: 0, rows: [[node('unknown'), node(2)]], deltas: [-1] }, 'would occur -1 times'],
  [{ view: 0, rows: [PAIR], deltas: [Number.MAX_SAFE_INTEGER] }, 'would occur 9007'],
  [{ view: 2, rows: [[]], deltas: [1] }, 'a row of view "v2" would occur 2 times'],
  [{ view: 0, rows: [PAIR], deltas: [0.5] }, 'must change by an integer'],
  [{ view: 0, rows: [[node(1)]], deltas: [1] }, 'view "v0" has 2 columns'],
  [{ view: 3, rows: [PAIR], deltas: [1] }, 'it has no view 3'],
  [{ view: 0, rows: [[node(1), '"\uD800"']], deltas: [1] }, 'half a surrogate pair'],
])('changes that do not fit leave no trace (%#)', (bad, cause) => {
  const [views, untouched] = [smallViews(), smallViews()];
  const good = { view: 1, rows: [[node(2), node('new'), node('new')]], deltas: [1] };
  expect(refusal(() => views.apply(step(7, [good, bad])))).toContain(cause);
  expect(answersOf(views)).toEqual(answersOf(untouched));
  for (const each of [views, untouched]) each.apply(step(7, [good]));
  expect(views.toBytes()).toEqual(untouched.toBytes());
});

test('changes must start where the view set, or the changes before them, stand', () => {
  expect(refusal(() => smallViews().apply(step(8, [])))).toMatch(/^CONFLICT: .*version 7/);
  expect(refusal(() => combineChanges([step(7, []), step(9, [])]))).toMatch(/^CONFLICT/);
});

test('a sum of counts is exact again after it has been past 2^53', () => {
  const views = smallViews([Number.MAX_SAFE_INTEGER, 2]);
  expect(refusal(() => views.answer('sum'))).toMatch(/^LIMIT_EXCEEDED/);
  views.apply(step(7, [{ view: 0, rows: [PAIR], deltas: [-Number.MAX_SAFE_INTEGER] }]));
  expect(views.answer('sum').rows).toEqual([[node(2)], [node(2)]]);
});

test('a view set that follows for long keeps its plans through most changes, and lets go of what is dead', () => {
  const rowAt = (at) => [node(9), node(`item${at}`)];
  const views = LoadedViewSet.open(snapshotOf([{ width: 2, rows: range(200).map(rowAt) }], [QUERIES[1]]));
  const plans = new Set();
  let [mostTerms, mostIndexRows] = [0, 0];
  for (const at of range(5000)) {
    views.apply(step(7 + at, [{ view: 0, rows: [rowAt(at), rowAt(at + 200)], deltas: [-1, 1] }]));
    const rows = views.select('q1');
    if (at % 100 === 0) {
      expect(rows.map(({ b }) => `<${b.value}>`).sort()).toEqual(
        range(200)
          .map((item) => rowAt(at + 1 + item)[1])
          .sort(),
      );
    }
    const { dictionary, tables } = Reflect.get(views, 'store');
    plans.add(Reflect.get(views, 'plans').get('q1'));
    mostTerms = Math.max(mostTerms, dictionary.size);
    mostIndexRows = Math.max(mostIndexRows, tables[0].index([0]).rows.length);
  }
  expect(Math.max(mostTerms, mostIndexRows)).toBeLessThan(1000);
  expect(plans.size).toBeLessThan(12);
});
