// Installs and builds what is missing or stale. It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMPILER = 'node_modules/typescript/bin/tsc';
const COMMAND = 'dist/cli/main.js';
const STAMP = 'dist/.sources.sha256';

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

/** @type {(sources: string[]) => string} */
function digest(sources) {
  const hash = createHash('sha256');
  for (const path of [...sources, 'tsconfig.json', 'package-lock.json']) {
    hash.update(`\0${path}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/** @type {() => void} */
function buildIfStale() {
  const wanted = digest(filesIn('src'));
  if (existsSync(COMMAND) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return;
  rmSync(STAMP, { force: true });
  // Checking types would triple the wait. `npm run typecheck` does that.
  run('Building', process.execPath, [COMPILER, '--noCheck']);
  for (const built of filesIn('dist')) {
    if (!existsSync(built.replace(/^dist/, 'src').replace(/\.(js|d\.ts)$/, '.ts'))) rmSync(built);
  }
  chmodSync(COMMAND, 0o755);
  writeFileSync(STAMP, wanted);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!process.argv.includes('--no-install') && !isInstalled()) {
  // These override what the calling npm hands down, and NODE_ENV=production.
  const settings = ['--include=dev', '--include=optional', '--no-dry-run', '--ignore-scripts'];
  run('Installing dependencies', 'npm', ['ci', ...settings, '--no-audit', '--no-fund']);
}
// After `npm ci --omit=dev` there is no compiler, and dist/ comes from elsewhere.
if (existsSync(COMPILER)) buildIfStale();
