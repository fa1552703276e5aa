import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readChanges, writeChanges } from '../../src/engine/format/changes.js';
import { writeFrame } from '../../src/engine/format/frame.js';
import { readSnapshot } from '../../src/engine/format/snapshot.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { InputError } from '../../src/rdf/input-error.js';
import { node, range, refusal, selectFrom, snapshotOf, step } from './snapshots.js';

const ROWS = [
  [node(1), '"é"@fr'],
  [node(1), '"1"^^<urn:number>'],
  ['_:b', '"a\\nb"'],
];
const SNAPSHOT = snapshotOf(
  [
    { width: 2, rows: ROWS, counts: [1, 2, 3] },
    { width: 1, rows: [[node(1)], ['_:b']] },
    { width: 0, rows: [[]] },
  ],
  [selectFrom(['?x', '?y'], [[0, '?x', '?y'], [1, '?x'], [2]])],
);
const CHANGES = step(7, [
  { view: 0, rows: [ROWS[0], ROWS[2], [node(2), '"new"']], deltas: [-1, 4, 1] },
  { view: 1, rows: [[node(2)]], deltas: [1] },
]);

/** Sizes, offsets, ids and the upper halves of counts, at their edges. */
const WORDS = [0, 1, 2, -1, -8, 2 ** 16, 2 ** 28, 2 ** 30, 2 ** 31 - 1, -(2 ** 31), 0x43300000, 0x7ff00000, 0x7ff80000];

const place = fc.noBias(fc.nat(2 ** 20));
const mutation = fc.oneof(
  fc.tuple(place, fc.noBias(fc.nat(255))).map(
    ([at, byte]) =>
      (bytes) =>
        bytes.with(at % bytes.length, byte),
  ),
  fc.tuple(place, fc.constantFrom(...WORDS)).map(([at, word]) => (bytes) => {
    const copy = bytes.slice();
    new DataView(copy.buffer).setInt32((at % (bytes.length - 3)) & ~3, word, true);
    return copy;
  }),
  fc.tuple(place, fc.constantFrom(-8, -1, 1, 8)).map(([at, shift]) => (bytes) => {
    const cut = 16 + (at % (bytes.length - 16));
    return Uint8Array.of(...bytes.subarray(0, cut), ...bytes.subarray(cut + shift));
  }),
);

function repaired(bytes) {
  const copy = bytes.slice();
  const words = new DataView(copy.buffer);
  words.setUint32(12, copy.length, true);
  words.setUint32(copy.length - 4, crc32(copy.subarray(0, -4)), true);
  return copy;
}

function use(views) {
  views.select('q');
  LoadedViewSet.open(views.toBytes()).answer('q');
}

function follow(snapshot, changes) {
  const views = LoadedViewSet.open(snapshot);
  use(views);
  views.apply(changes);
  use(views);
}

test.each([
  ['snapshot', SNAPSHOT, readSnapshot, (bytes) => follow(bytes, CHANGES)],
  ['file of changes', writeChanges(CHANGES), readChanges, (bytes) => follow(SNAPSHOT, readChanges(bytes))],
])('a damaged %s is refused, and behind a repaired checksum raises nothing but InputError', (_, file, read, work) => {
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
      const damaged = mutations.reduce((bytes, mutate) => mutate(bytes), file);
      if (Buffer.compare(damaged, file) !== 0) expect(() => read(damaged)).toThrow(InputError);
      const before = process.memoryUsage().arrayBuffers;
      try {
        work(repaired(damaged));
        outcomes.add('answers');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add(error.code);
      }
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 24);
    }),
    { seed: 7, numRuns: 1500 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['answers', 'SYNTAX', 'INVALID_VALUE']));
});

test('a file of changes comes back as it went in, is named when cut, and is not taken for a snapshot', () => {
  const file = writeChanges(CHANGES);
  expect(readChanges(file)).toEqual(CHANGES);
  for (const length of range(file.length).slice(1)) {
    expect(refusal(() => readChanges(file.subarray(0, length)))).toContain('The file of changes is cut short');
  }
  expect(refusal(() => readSnapshot(file))).toContain('not a Viewsmith snapshot');
  expect(refusal(() => readChanges(SNAPSHOT))).toContain('not a Viewsmith file of changes');
});

test('a manifest that nests without end is refused', () => {
  const depth = 100_000;
  const root = `${'{"type":"distinct","input":'.repeat(depth)}{"type":"pattern","index":0}${'}'.repeat(depth)}`;
  const queries = [{ ...selectFrom([], []), root: 'ROOT' }];
  const json = Buffer.from(JSON.stringify({ name: 'n', version: '1', views: [], queries }).replace('"ROOT"', root));
  const file = writeFrame([Int32Array.of(json.length, 0), json, Int32Array.of(0)]);
  expect(refusal(() => readSnapshot(file))).toContain('nested too deeply');
});
