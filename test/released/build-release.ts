import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export const RELEASED_COMMIT = '95982303321c11e1b15149533993a323d9d5f7e4';

/** Committed, so that the suite also runs in a shallow clone, or in a copy without git's history. */
export const ARCHIVE = join(import.meta.dirname, 'release.tar.gz');

const CHECKOUT = join(import.meta.dirname, '../..');

/** Node looks for packages in the folders above, so the code there finds the checkout's unless it has its own. */
const FOLDER = join(CHECKOUT, 'node_modules/.cache/viewsmith-release');

const run = (program, ...args) => execFileSync(program, args, { cwd: FOLDER, stdio: ['ignore', 2, 2] });

const lockedPackages = (root) => JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;

/** With a newer Graphile Worker, say, the released code would write tables that no user of it has. */
function checkoutHasReleasedDependencies() {
  const present = lockedPackages(CHECKOUT);
  return Object.entries(lockedPackages(FOLDER)).every(
    ([path, { dev, version }]) => path === '' || dev || present[path]?.version === version,
  );
}

/** Unpacks and builds the released code, unless an earlier run has. Tests find it with `inject('releasedRoot')`. */
export default function setup(project) {
  const tar = gunzipSync(readFileSync(ARCHIVE));
  // git archive writes the commit's id into the first header.
  if (!tar.subarray(0, 1024).includes(`comment=${RELEASED_COMMIT}`)) {
    throw new Error(`${ARCHIVE} is not of commit ${RELEASED_COMMIT}. Run \`npx tsx scripts/archive-release.ts\`.`);
  }
  const stamp = join(FOLDER, '.inputs.sha256');
  const lock = readFileSync(join(CHECKOUT, 'package-lock.json'));
  const wanted = createHash('sha256').update(tar).update(lock).digest('hex');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    console.error('Building the released code…');
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER, { recursive: true });
    run('tar', '-xzf', ARCHIVE);
    if (!checkoutHasReleasedDependencies()) {
      run('npm', 'ci', '--prefix', FOLDER, '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
    }
    run(process.execPath, join(CHECKOUT, 'node_modules/typescript/bin/tsc'), '--noCheck');
    writeFileSync(stamp, wanted);
  }
  project.provide('releasedRoot', FOLDER);
}
