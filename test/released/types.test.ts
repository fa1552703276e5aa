import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { createTestDatabase } from '../support/database.js';
import { versions } from './versions.js';

const { released, present, folder, write } = await versions();

/** Compiles the released example and program.ts in a project that has the given version installed. */
function compile(name, { root }, queries) {
  const project = join(folder, name);
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(root, join(project, 'node_modules/viewsmith'));
  cpSync(join(released.root, 'example/app-server'), project, { recursive: true });
  cpSync(join(import.meta.dirname, 'program.ts'), join(project, 'program.ts'));
  write(`${name}/package.json`, '{ "type": "module" }');
  write(`${name}/queries.ts`, queries);
  write(`${name}/exports.ts`, "export * from 'viewsmith/client';");
  const files = ['exports.ts', 'program.ts', 'server.ts'].map((file) => join(project, file));
  const program = ts.createProgram(files, {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ['node'],
    typeRoots: [join(present.root, 'node_modules/@types')],
  });
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map((error) => ts.formatDiagnostic(error, ts.createCompilerHost({})));
  return { errors, names: exportedNames(program.getTypeChecker(), program.getSourceFile(files[0])) };
}

/** Each export with its members, such as `Status.state`, or with its alternatives, such as `SyncErrorCode = TIMEOUT`. */
function exportedNames(checker, file) {
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).flatMap((symbol) => {
    const { name } = symbol;
    const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol));
    const members = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? type.getProperties() : [];
    const alternatives = (type.isUnion() ? type.types : []).filter((part) => part.isStringLiteral());
    return [
      name,
      ...members.map((member) => `${name}.${member.name}`),
      ...alternatives.map(({ value }) => `${name} = ${value}`),
    ];
  });
}

const compiled = {};

beforeAll(async () => {
  const service = await released.serve({ DATABASE_URL: (await createTestDatabase()).url });
  await released.publish(service.admin, 'files', 'files', '--snapshot', 'files.views');
  await service.stop();
  const queries = await released.run(['types', 'files.views']);
  compiled.before = compile('before', released, queries);
  compiled.now = compile('now', present, queries);
});

test('programs with the released generated types compile against both clients', () => {
  expect(compiled.before.errors).toEqual([]);
  expect(compiled.now.errors).toEqual([]);
});

test('no exported type of the client is gone, and no member of one', () => {
  const { before, now } = compiled;
  expect(before.names).toEqual(expect.arrayContaining(['Row', 'LiveViewSet.select', 'SyncErrorCode = TIMEOUT']));
  expect(before.names.filter((name) => !now.names.includes(name))).toEqual([]);
});

test('no exported value of the client is gone', () => {
  const kindsIn = ({ client }) => Object.entries(client).map(([name, value]) => `${typeof value} ${name}`);
  expect(kindsIn(released)).toContain('function connect');
  expect(kindsIn(present)).toEqual(expect.arrayContaining(kindsIn(released)));
});
