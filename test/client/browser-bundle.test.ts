import { fileURLToPath } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { node, selectFrom, snapshotOf } from '../engine/snapshots.js';

test('the client bundles for a browser, and runs with neither Node nor code generation', async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [fileURLToPath(new URL('../../src/client/index.ts', import.meta.url))],
    bundle: true,
    platform: 'browser',
    globalName: 'client',
    write: false,
    metafile: true,
  });
  const ownFiles = Object.keys(metafile.inputs).filter((path) => path.startsWith('src/'));
  expect(new Set(ownFiles.map((path) => path.split('/')[1]))).toEqual(new Set(['client', 'engine', 'query', 'rdf']));

  const bytes = snapshotOf([{ width: 1, rows: [[node('a')]] }], [selectFrom(['?x'], [[0, '?x']])]);
  const page = createContext({ TextEncoder, TextDecoder, URL, bytes }, { codeGeneration: { strings: false } });
  runInContext(outputFiles[0].text, page);
  const viewSet = await runInContext('client.openViewSet(bytes)', page);
  expect(viewSet.select('q')[0].x.value).toBe('http://example.org/a');
  await expect(runInContext('client.openViewSet("a.views")', page)).rejects.toThrow('Files cannot be read here');
});

test('the SPARQL parser is in the bundle only for those who import it', async () => {
  const packagesOf = async (entry) => {
    const entryPoints = [fileURLToPath(new URL(`../../src/client/${entry}.ts`, import.meta.url))];
    const { metafile } = await build({ entryPoints, bundle: true, platform: 'browser', write: false, metafile: true });
    return Object.keys(metafile.inputs).join('\n');
  };
  expect(await packagesOf('index')).not.toContain('@traqula');
  expect(await packagesOf('sparql')).toContain('@traqula');
});
