import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SOURCE = join(import.meta.dirname, '../src');
const PURE = ['caching', 'rdf', 'query', 'reformulation', 'rewriting', 'generator', 'cost', 'search', 'engine'];
const ORDER = [...PURE, 'http', 'sources', 'service', 'api', 'client', 'console', 'edge', 'cli'];
const RUN_IN_APPLICATIONS = ['client', 'console'];
const INPUT_AND_OUTPUT =
  /^(node:)?(fs|net|https?|child_process|worker_threads)(\/|$)|^(pg|pino|piscina|graphile-worker)\b/;

const folderOf = (path) => path.split(sep)[0];

function mayImport(file, specifier) {
  const from = folderOf(file);
  if (!specifier.startsWith('.')) {
    return !([...PURE, ...RUN_IN_APPLICATIONS].includes(from) && INPUT_AND_OUTPUT.test(specifier));
  }
  const to = folderOf(join(dirname(file), specifier));
  // The console is bundled by itself, and dist/ holds none of its modules.
  if (to === 'console') return from === 'console';
  if (from === 'edge' && ['service', 'api'].includes(to)) return false;
  if (RUN_IN_APPLICATIONS.includes(from) && ![...PURE, ...RUN_IN_APPLICATIONS].includes(to)) return false;
  return ORDER.slice(0, ORDER.indexOf(from) + 1).includes(to);
}

const files = readdirSync(SOURCE, { recursive: true, withFileTypes: true })
  .filter((entry) => /\.tsx?$/.test(entry.name))
  .map((entry) => relative(SOURCE, join(entry.parentPath, entry.name)));

test('every source file lies in a layer', () => {
  expect(files).not.toEqual([]);
  expect(files.filter((file) => !ORDER.includes(folderOf(file)))).toEqual([]);
});

test('a folder imports only from the layers above it', () => {
  const faults = files.flatMap((file) =>
    ts
      .preProcessFile(readFileSync(join(SOURCE, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => !mayImport(file, fileName))
      .map(({ fileName }) => `src/${file} imports ${fileName}`),
  );
  expect(faults).toEqual([]);
});

test.each([
  ['search/state.ts', '../query/conjunctive.js', true],
  ['query/conjunctive.ts', '../search/state.js', false],
  ['engine/operators/join.ts', '../../service/service.js', false],
  ['client/index.ts', '../service/service.js', false],
  ['console/pages/home.tsx', '../../service/service.js', false],
  ['edge/server.ts', '../api/server.js', false],
  ['cli/main.ts', '../console/format.js', false],
  ['cost/model.ts', 'node:fs/promises', false],
  ['sources/hosted.ts', 'pg', true],
])('the rule on %s importing %s is %s', (file, specifier, allowed) => {
  expect(mayImport(file, specifier)).toBe(allowed);
});

test('the dependencies are exactly what the installed package imports', () => {
  const { dependencies } = JSON.parse(readFileSync(join(SOURCE, '../package.json'), 'utf8'));
  const packages = files
    .filter((file) => folderOf(file) !== 'console')
    .flatMap((file) => ts.preProcessFile(readFileSync(join(SOURCE, file), 'utf8')).importedFiles)
    .filter(({ fileName }) => !/^(\.|node:)/.test(fileName))
    .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)[0]);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(dependencies).sort());
});
