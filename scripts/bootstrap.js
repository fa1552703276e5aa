// Installs and builds what is missing or stale. It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMPILER = 'node_modules/typescript/bin/tsc';
const BUNDLER = 'node_modules/vite/bin/vite.js';
const COMMAND = 'dist/cli/main.js';

/** @type {(purpose: string, command: string, args: string[]) => void} */
function run(purpose, command, args) {
  console.error(`${purpose}…`);
  // Standard output stays free for the caller, such as `npm pack --json`.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
  if (status === 0) return;
  console.error(`${purpose} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(1);
}

/** @type {(folder: string) => string[]} */
function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile()).sort();
}

/** @type {(path: string) => any} */
function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** @type {() => boolean} */
function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, locked]) => {
    const manifest = join(folder, 'package.json');
    if (folder === '') return true;
    return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional;
  });
}

/** @type {(paths: string[]) => string} */
function digest(paths) {
  const hash = createHash('sha256');
  for (const path of [...paths, 'tsconfig.json', 'package-lock.json']) {
    hash.update(`\0${path}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/** @type {(product: string, stamp: string, inputs: string[], build: () => void) => void} */
function buildIfStale(product, stamp, inputs, build) {
  const wanted = digest(inputs);
  if (existsSync(product) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  rmSync(stamp, { force: true });
  build();
  writeFileSync(stamp, wanted);
}

/** @type {(path: string) => boolean} */
function isOutsideConsole(path) {
  return path.split(sep)[1] !== 'console';
}

/** @type {() => void} */
function buildService() {
  // Checking types would triple the wait. `npm run typecheck` does that.
  run('Building', process.execPath, [COMPILER, '--noCheck']);
  for (const built of filesIn('dist').filter(isOutsideConsole)) {
    if (!existsSync(built.replace(/^dist/, 'src').replace(/\.(js|d\.ts)$/, '.ts'))) rmSync(built);
  }
  chmodSync(COMMAND, 0o755);
}

/** The console's own files, and those that it imports from other folders. @type {() => string[]} */
function consoleInputs() {
  const inputs = new Set(filesIn('src/console'));
  for (const path of inputs) {
    for (const [, specifier] of readFileSync(path, 'utf8').matchAll(/from '(\.\.?\/[^']+)\.js'/g)) {
      const imported = join(dirname(path), `${specifier}.ts`);
      if (existsSync(imported)) inputs.add(imported);
    }
  }
  return [...inputs];
}

/** @type {() => void} */
function buildConsole() {
  // Under any other value, such as a test runner's, React's development build would be shipped.
  process.env.NODE_ENV = 'production';
  run('Building the console', process.execPath, [BUNDLER, 'build', 'src/console']);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!process.argv.includes('--no-install') && !isInstalled()) {
  // These override what the calling npm hands down, and NODE_ENV=production.
  const settings = ['--include=dev', '--include=optional', '--no-dry-run', '--ignore-scripts'];
  run('Installing dependencies', 'npm', ['ci', ...settings, '--no-audit', '--no-fund']);
}
// After `npm ci --omit=dev` there is no compiler, and dist/ comes from elsewhere.
if (existsSync(COMPILER)) {
  buildIfStale(COMMAND, 'dist/.sources.sha256', filesIn('src').filter(isOutsideConsole), buildService);
  buildIfStale('dist/console/index.html', 'dist/console/.sources.sha256', consoleInputs(), buildConsole);
}
