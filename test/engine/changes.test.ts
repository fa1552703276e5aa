import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combineChanges, readChanges, writeChanges } from '../../src/engine/changes.js';
import { changesBetween } from '../../src/engine/changes-between.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { sortRows } from '../support/oracle.js';
import { node, selectFrom, snapshotOf, step } from './snapshots.js';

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
    { seed: 7, numRuns: 100 },
  );
});
