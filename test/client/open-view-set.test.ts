import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { DataFactory } from 'n3';
import { afterAll, expect, test } from 'vitest';
import { InputError, openViewSet, type SnapshotSource } from '../../src/client/index.js';
import { node, range, refusal, selectFrom, snapshotOf } from '../engine/snapshots.js';

const folder = mkdtempSync(join(tmpdir(), 'viewsmith-client-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: Uint8Array | string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const TITLES = { width: 2, rows: range(20_000).map((at) => [node(at), `"title ${at}"@en`]) };
const BYTES = snapshotOf([TITLES], [selectFrom(['?title'], [[0, node(12_345), '?title']])]);
const PACKED = gzipSync(BYTES);
const PATH = saved('été 1888.views', BYTES);

test.each<[string, SnapshotSource]>([
  ['a path', PATH],
  ['a file URL', pathToFileURL(PATH)],
  ['a file URL as a string', pathToFileURL(PATH).href],
  ['a gzipped file', saved('packed.views', PACKED)],
  ['bytes', BYTES],
  ['an ArrayBuffer', BYTES.slice().buffer],
  ['gzipped bytes', PACKED],
])('opens %s', async (_, source) => {
  const viewSet = await openViewSet(source);
  expect(viewSet).toMatchObject({ name: 'catalogue', version: '7', queries: ['q'] });
  expect(viewSet.select('q').map(({ title }) => title.equals(DataFactory.literal('title 12345', 'en')))).toEqual([
    true,
  ]);
});

test.each([
  ['a missing file', join(folder, 'missing.views'), 'no such file'],
  ['a folder', folder, 'is a folder'],
  ['other content', saved('data.nt', '<a> <b> <c> .\n'), 'not a Viewsmith snapshot'],
  ['other content, gzipped', saved('data.nt.gz', gzipSync('<a> <b> <c> .\n'.repeat(1e5))), 'not a Viewsmith snapshot'],
  ['a cut file', saved('cut.views', BYTES.subarray(0, 999)), `after 999 of ${BYTES.length} bytes`],
  ['a cut file, gzipped', saved('cut.gz', gzipSync(BYTES.subarray(0, 999))), `after 999 of ${BYTES.length} bytes`],
  ['a cut gzip stream', saved('broken.gz', PACKED.subarray(0, 999)), 'gzip data is damaged or cut short'],
  ['a gzip stream that goes on', saved('long.gz', gzipSync(Buffer.concat([BYTES, Buffer.alloc(1e6)]))), 'longer than'],
  ['a web address', 'http://127.0.0.1/catalogue.views', 'pass its bytes'],
])('names the file and the cause for %s', async (_, path, cause) => {
  const error = await openViewSet(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`${path}: `);
  expect(error.message).toContain(cause);
});

test('refuses what is neither a path nor bytes', async () => {
  await expect(openViewSet(undefined as never)).rejects.toThrow('must be a path');
});

test('a parameter that the query lacks is an error that names it', async () => {
  const viewSet = await openViewSet(BYTES);
  const painter = DataFactory.namedNode('http://example.org/vincent');
  expect(viewSet.select('q', {})).toHaveLength(1);
  expect(refusal(() => viewSet.select('q', { painter }))).toBe(
    'INVALID_VALUE: The query "q" has no parameter "painter".',
  );
  expect(refusal(() => viewSet.select('other', { painter }))).toMatch(/^NOT_FOUND/);
});

test('a closed view set answers nothing, and may be closed again', async () => {
  const viewSet = await openViewSet(BYTES);
  await viewSet.close();
  await viewSet.close();
  expect(refusal(() => viewSet.select('q'))).toBe('CONFLICT: The view set "catalogue" is closed.');
});
