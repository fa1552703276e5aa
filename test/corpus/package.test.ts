import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { exampleArguments, ROOT, readTsv, workspace } from '../support/command.js';

const { folder, launch, write } = workspace();
const repository = join(folder, 'repository');

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await launch(program, args, { cwd }).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

async function freshClone(name) {
  await succeed(folder, 'git', 'clone', '--quiet', repository, name);
  return join(folder, name);
}

// The work tree as it stands, so that the tests see changes that are not committed yet.
beforeAll(async () => {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of execFileSync('git', listing, { cwd: ROOT, encoding: 'utf8' }).split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const settings = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false'].flatMap((s) => ['-c', s]);
  await succeed(repository, 'git', 'init', '--quiet');
  await succeed(repository, 'git', 'add', '.');
  await succeed(repository, 'git', ...settings, 'commit', '--quiet', '--message', 'The work tree');
});

async function expectMainJobAfterInstalling(name, specifier) {
  write(`${name}/package.json`, '{ "private": true, "type": "module" }');
  const application = join(folder, name);
  await succeed(application, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);

  const viewsmith = (...args) => succeed(application, 'node_modules/.bin/viewsmith', ...args);
  const inputs = exampleArguments('node_modules/viewsmith');
  expect(await viewsmith('recommend', ...inputs, '--time-limit', '1', '--snapshot', 'a.views')).toMatch(/5 queries/);
  expect(readTsv(await viewsmith('query', 'a.views', 'bicycles', '--format', 'tsv')).rows).toHaveLength(6);

  const script = `import { openViewSet } from 'viewsmith/client';
    process.stdout.write(String((await openViewSet('a.views')).select('bicycles').length));`;
  expect(await succeed(application, process.execPath, '--input-type=module', '--eval', script)).toBe('6');
}

test('on a fresh clone, npm start alone prints a recommendation and serves, and does so again', async () => {
  const cwd = await freshClone('started');
  for (const isFirst of [true, false]) {
    const started = launch('npm', ['start', '--', '--port', '0', '--data-dir', join(folder, 'data')], { cwd });
    const [url] = await started.prints(/http:\S+\/graphql/);
    expect((await fetch(`${url}?query={__typename}`)).status).toBe(200);
    const { stdout, stderr } = await started.pressCtrlC();
    expect(stdout).toMatch(/^Recommendation: /m);
    expect(/Installing dependencies|Building…/.test(stderr)).toBe(isFirst);
  }
});

test('installed from npm pack, the command runs the main job', async () => {
  const clone = await freshClone('packed');
  await succeed(clone, 'npm', 'pack');
  const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'));
  await expectMainJobAfterInstalling('from-tarball', join(clone, tarball));
});

test('installed from a git URL, the command runs the main job', async () => {
  await expectMainJobAfterInstalling('from-git', `git+file://${repository}`);
});
