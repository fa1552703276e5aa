import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { printTypes } from '../../src/client/print-types.js';
import { viewsFor } from '../support/answering.js';
import { ROOT, workspace } from '../support/command.js';

const ODD_NAME = 'a"; */ } \\ \n\u2028\u202e`x` 😀';

const QUERIES = {
  titles: ['SELECT ?work ?title ?year { ?work <urn:title> ?title OPTIONAL { ?work <urn:year> ?year } }'],
  worksBy: ['SELECT ?painter ?work { ?painter <urn:painted> ?work }', 'painter'],
  hasTitle: ['ASK { ?work <urn:title> ?title }', 'work', 'title'],
  graph: ['CONSTRUCT WHERE { ?s <urn:p> ?o }'],
  about: ['DESCRIBE ?s', 's'],
  [ODD_NAME]: ['SELECT ?1st ?__proto__ { ?1st ?é ?__proto__ }', 'é'],
  constructor: ['ASK { ?s <urn:p> ?o }'],
};

async function rewritingOf(name, [sparql, ...names]) {
  const parameters = Object.fromEntries(names.map((parameter) => [parameter, '<urn:a>']));
  return { ...(await viewsFor(sparql, [], undefined, { parameters })).recommendation.rewritings[0], name };
}

test.each([
  ['?a ?b { { ?a <urn:p> ?b } UNION { ?a <urn:q> ?c } }', '"a"', '"b"'],
  ['?a ?b ?nowhere { VALUES (?a ?b) { (1 2) (3 UNDEF) } }', '"a"', '"b" | "nowhere"'],
  [
    '?copy ?sum ?one { ?a <urn:p> ?b BIND (?a AS ?copy) BIND (?b + 1 AS ?sum) BIND (1 AS ?one) }',
    '"copy" | "one"',
    '"sum"',
  ],
  ['?a (COUNT(?b) AS ?n) (MAX(?b) AS ?top) { ?a <urn:p> ?b } GROUP BY ?a ORDER BY ?n', '"a" | "n"', '"top"'],
  ['?c { ?a <urn:p> ?b OPTIONAL { ?b <urn:q> ?c } } GROUP BY ?c', 'never', '"c"'],
  ['?a ?n { ?a <urn:p> ?b OPTIONAL { SELECT ?b (COUNT(*) AS ?n) { ?b <urn:q> ?c } GROUP BY ?b } }', '"a"', '"n"'],
  ['?a ?b ?c { ?a <urn:p>+ ?b MINUS { ?b <urn:q> ?c } }', '"a" | "b"', '"c"'],
])('SELECT %s always binds %s', async (rest, columns, optional) => {
  const text = printTypes({ queries: [await rewritingOf('q', [`SELECT ${rest}`])] });
  expect(text).toContain(`columns: ${columns};\n    optionalColumns: ${optional};`);
});

const RIGHT = [
  'views.select("titles").map((row) => row.title.value + row.year?.value)',
  'views.select("worksBy", { painter: "<urn:a>" })[0].painter.termType',
  'live.select("worksBy", { painter: term })[0].work.value + live.status().version',
  'views.ask("hasTitle", { work: term, title: term }) === views.ask("constructor")',
  'views.construct("graph")[0].subject.equals(views.construct("about", { s: term })[0].object)',
  'views.answer("titles", { maxRows: 5 }).rows.concat(views.answer("about", { parameters: { s: term } }).rows)',
  `views.select(${JSON.stringify(ODD_NAME).replace('\u2028', '\\u2028')}, { é: term })[0]["1st"].value`,
  '(row: RowOf<Queries["titles"]>): string => row.work.value',
  '(name: QueryName<Queries, "ASK">): "hasTitle" | "constructor" => name',
  'untyped.select(String(1), { any: term })[0].thing.value + untyped.select("x").length',
  'untyped.ask("x") && untyped.construct("x", {}) && untyped.answer("x") && untyped.answer("x", { parameters: {} })',
  '(await connect({ url: "", viewSet: "" })).select("x", undefined)[0].y satisfies Row[string]',
  '(await connect({ url: "", viewSet: "" })) satisfies ViewSet',
  'live satisfies ViewSet<Queries>',
];

const WRONG = [
  'views.select("title")',
  'live.select("title")',
  'views.answer("title")',
  'views.select("titles")[0].name',
  'views.select("titles")[0].year.value',
  'views.select("titles", { painter: term })',
  'views.select("worksBy")',
  'views.select("worksBy", {})',
  'views.select("worksBy", { painter: term, other: term })',
  'views.select("worksBy", { painter: [term] })',
  'views.ask("hasTitle", { work: term })',
  'views.answer("about")',
  'views.answer("about", { parameters: { o: term } })',
  'views.select("constructor")',
  'views.ask("titles")',
  'views.construct("titles")',
  'views.select("graph")',
  'live.on("versions", () => 1)',
];

const HEAD = `import { connect, openViewSet, type QueryName, type Row, type RowOf, type ViewSet } from 'viewsmith/client'; \
import type { Queries } from './queries.js'; declare const term: Row[string]; \
const [views, untyped] = [await openViewSet<Queries>(''), await openViewSet('')]; \
const live = await connect<Queries>({ url: '', viewSet: '' });`;

const { folder, write } = workspace();

test('the compiler refuses each wrong use and no right one, the example app server included', async () => {
  const queries = await Promise.all(Object.entries(QUERIES).map(([name, query]) => rewritingOf(name, query)));
  const text = printTypes({ queries });
  expect(text).not.toMatch(/[\u2028\u202e]/);
  expect(printTypes({ queries: queries.toReversed() })).toBe(text);
  write('queries.ts', text);
  write('package.json', '{ "type": "module" }');
  write('uses.ts', [HEAD, ...RIGHT, ...WRONG].join(';\n'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/viewsmith'));

  const program = ts.createProgram([join(folder, 'uses.ts'), join(ROOT, 'example/app-server/server.ts')], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    skipLibCheck: true,
  });
  const refused = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    if (!file) return messageText;
    const line = readFileSync(file.fileName, 'utf8').split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return line.replace(/;$/, '');
  });
  expect([...new Set(refused)]).toEqual(WRONG);
});
