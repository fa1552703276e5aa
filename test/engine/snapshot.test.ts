import { readFileSync } from 'node:fs';
import { crc32 as referenceCrc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { crc32 } from '../../src/engine/format/crc32.js';
import { parseManifest } from '../../src/engine/format/manifest.js';
import { readSnapshot } from '../../src/engine/format/snapshot.js';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { InputError } from '../../src/rdf/input-error.js';
import { XSD } from '../../src/rdf/vocabulary.js';
import { definition, node, range, refusal, selectFrom, snapshotOf } from './snapshots.js';

/** Never made anew: it stands for the files that users already have. */
const FORMAT_1 = new Uint8Array(readFileSync(new URL('format-1.views', import.meta.url)));

function builderOf(...views: [width: number, counted: boolean][]) {
  const definitions = views.map(([width, counted], at) => definition(`v${at}`, width, counted));
  return new SnapshotBuilder({ name: 'n', version: '1', views: definitions, queries: [] });
}

function changed(at: number, mask: number) {
  const bytes = FORMAT_1.slice();
  bytes[at] ^= mask;
  return bytes;
}

describe('reading', () => {
  test.each(range(8))('a file of format 1 opens at byte offset %i', (offset) => {
    const padded = Buffer.alloc(offset + FORMAT_1.length);
    padded.set(FORMAT_1, offset);
    const viewSet = LoadedViewSet.open(padded.subarray(offset));
    expect([viewSet.name, viewSet.version, viewSet.queryNames]).toEqual([
      'catalogue',
      '7',
      ['titles', 'kinds', 'tally'],
    ]);
    expect(viewSet.answer('titles').rows.sort()).toEqual([['"Nuit étoilée"@fr'], ['"Nuit étoilée"@fr'], ['"🌻"']]);
    expect(viewSet.answer('kinds').rows.sort()).toEqual([[node('Painter')], [node('Painting')]]);
    expect(viewSet.answer('tally').rows).toEqual([[node('Painting'), `"2"^^<${XSD}integer>`]]);
  });

  test('every cut is named as one', () => {
    for (let length = 1; length < FORMAT_1.length; length++) {
      expect(refusal(() => readSnapshot(FORMAT_1.subarray(0, length)))).toContain('cut short');
    }
  });

  test('every flipped bit is refused', () => {
    for (const at of FORMAT_1.keys()) {
      for (const bit of range(8)) expect(() => readSnapshot(changed(at, 1 << bit))).toThrow(InputError);
    }
  });

  test('damage behind a valid checksum gives answers or an InputError, and nothing else', () => {
    const outcomes = new Set<string>();
    for (let at = 16; at < FORMAT_1.length - 4; at++) {
      for (const mask of [1, 2, 0x40, 0x80]) {
        const bytes = changed(at, mask);
        new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
        try {
          const viewSet = LoadedViewSet.open(bytes);
          for (const name of viewSet.queryNames) viewSet.answer(name, { maxRows: 1000 });
          outcomes.add('answers');
        } catch (error) {
          outcomes.add(error instanceof InputError ? 'refusal' : `${error} at byte ${at}`);
        }
      }
    }
    expect([...outcomes].sort()).toEqual(['answers', 'refusal']);
  });

  test.each([
    [new Uint8Array(0), /^SYNTAX: .*empty/],
    [new TextEncoder().encode('<!doctype html><title>Sign in</title>'), /^SYNTAX: This is not a Viewsmith snapshot/],
    [changed(8, 3), /^UNSUPPORTED: .*format version 2.*Upgrade/],
    [changed(100, 1), /^SYNTAX: .*corrupt: its checksum/],
    [Uint8Array.of(...FORMAT_1, 10), /^SYNTAX: .*corrupt: it is longer/],
  ])('the refusal names the cause (%#)', (bytes, message) => {
    expect(refusal(() => readSnapshot(bytes))).toMatch(message);
  });

  test('the checksum is the standard CRC-32', () => {
    for (const length of [0, 1, 2, 3, 4, 5, FORMAT_1.length]) {
      expect(crc32(FORMAT_1.subarray(0, length))).toBe(referenceCrc32(FORMAT_1.subarray(0, length)));
    }
  });
});

describe('the manifest', () => {
  const query = selectFrom(['?x'], [[0, '?x']]);
  const manifest = { name: 'n', version: '1', views: [definition('v', 1, false)], queries: [query] };

  test.each([
    [[selectFrom(['?x'], [[1, '?x']])], 'terms[0].reads[0].view refers to nothing'],
    [[selectFrom(['?x'], [[0, '?x', '?y']])], 'arguments has 2 entries instead of 1'],
    [[selectFrom(['?y'], [[0, '?x']])], 'holds "?y", which no read binds'],
    [[{ ...query, root: { type: 'pattern', index: 1 } }], 'root.index refers to nothing'],
    [[{ ...query, root: { type: 'shuffle' } }], 'unknown operation "shuffle"'],
    [[query, query], 'has "q" twice'],
  ])('is refused when inconsistent (%#)', (queries, fault) => {
    expect(refusal(() => parseManifest({ ...manifest, queries }))).toContain(fault);
  });

  test('keeps undeclared fields out of the file', () => {
    const wider = {
      ...manifest,
      team: 'a',
      views: [{ ...manifest.views[0], sql: 'b' }],
      queries: [{ ...query, weight: 2 }],
    };
    expect(new SnapshotBuilder(wider).finish()).toEqual(new SnapshotBuilder(manifest).finish());
  });
});

describe('building', () => {
  test('many terms, long ones too, come back as they went in', () => {
    const terms = [...range(20_000).map(node), `"${'ü😀'.repeat(50_000)}"`, '"007"', '"7"', '"\ufeff"', '""'];
    const { terms: table } = readSnapshot(snapshotOf([{ width: 1, rows: terms.map((term) => [term]) }], []));
    expect(terms.map((term) => table.term(table.find(term)))).toEqual(terms);
  });

  test('counts are stored only where one is not 1, whichever batch brings it', () => {
    const builder = builderOf([1, true], [1, true], [1, false]);
    builder.add(0, [['"a"']], [1]);
    builder.add(1, [['"a"']], [1]);
    builder.add(0, [['"b"']], [Number.MAX_SAFE_INTEGER]);
    builder.add(2, [['"a"']], [5]);
    builder.add(0, [['"c"']]);
    const { views } = readSnapshot(builder.finish());
    expect(views.map(({ weights }) => weights && [...weights])).toEqual([[1, Number.MAX_SAFE_INTEGER, 1], null, null]);
    expect(builder.sizes).toEqual([
      { rows: 3, bytes: 3 * (4 + 8 + 7) },
      { rows: 1, bytes: 11 },
      { rows: 1, bytes: 11 },
    ]);
  });

  test('rows that cannot be stored exactly are refused, and none of their batch stays', () => {
    const builder = builderOf([1, true], [0, false]);
    expect(refusal(() => builder.add(0, [['"a"']], [2 ** 53]))).toMatch(/^LIMIT_EXCEEDED: .*v0/);
    expect(refusal(() => builder.add(0, [['"a"'], ['"\ud800"']]))).toMatch(/^INVALID_VALUE: .*surrogate/);
    expect(() => builder.add(0, [['"a"']], [0])).toThrow('positive integer');
    expect(() => builder.add(0, [['"a"', '"b"']])).toThrow('1 terms');
    expect(() => builder.add(1, [[], []])).toThrow('one row at most');
    expect(readSnapshot(builder.finish()).views.map(({ size }) => size)).toEqual([0, 0]);
  });
});
