import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { termDecoder } from '../../src/engine/storage/term-objects.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { iri, literal, toRdfJs } from '../../src/rdf/term.js';
import { node, range, selectFrom, snapshotOf } from './snapshots.js';

const NAMES = ['x', '0', 'constructor', '": globalThis.ran = 1, "', '\\', '*/\u2028\n`', "'}"];
const VARIABLES = NAMES.map((name) => `?${name}`);
const FILE = snapshotOf(
  [{ width: NAMES.length, rows: [range(NAMES.length).map(node)] }],
  [selectFrom(VARIABLES, [[0, ...VARIABLES]])],
);
const ROW = Object.fromEntries(
  NAMES.map((name, at) => [name, { termType: 'NamedNode', value: node(at).slice(1, -1) }]),
);

test('the name of a column stays text', () => {
  expect(LoadedViewSet.open(FILE).select('q')).toEqual([ROW]);
  expect(Object.getPrototypeOf(LoadedViewSet.open(FILE).select('q')[0])).toBe(Object.prototype);
  expect(globalThis).not.toHaveProperty('ran');
});

test('rows are the same where code cannot be generated', () => {
  const script = `import { readFileSync } from 'node:fs';
    import { LoadedViewSet } from '${new URL('../../dist/engine/view-set.js', import.meta.url)}';
    console.log(JSON.stringify(LoadedViewSet.open(readFileSync(0)).select('q')));`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '--eval', script];
  expect(JSON.parse(execFileSync(process.execPath, flags, { input: FILE, encoding: 'utf8' }))).toEqual([ROW]);
});

test('a long answer has every row, in order', () => {
  const rows = range(20_000).map((at) => [node(at)]);
  const views = LoadedViewSet.open(snapshotOf([{ width: 1, rows }], [selectFrom(['?x'], [[0, '?x']])]));
  expect(
    views
      .select('q')
      .map(({ x }) => `<${x.value}>`)
      .join(),
  ).toBe(rows.join());
});

test('a term decoded from UTF-8 is the one that its text gives', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '"', '\\', '\n', '>', '@', '^', 'é', '🌻', '\uFEFF') });
  const kind = fc.oneof(fc.constant({}), fc.constant({ language: 'en-GB' }), fc.record({ datatype: text }));
  const terms = fc.oneof(
    text.map(iri),
    fc.constant('_:b1'),
    fc.tuple(text, kind).map(([value, of]) => literal(value, of)),
  );
  const decode = termDecoder();
  fc.assert(
    fc.property(terms, (term) => {
      expect(decode(new TextEncoder().encode(term))).toStrictEqual(toRdfJs(term));
    }),
    { seed: 7, numRuns: 500 },
  );
});
