// Writes the released code into the archive that test/released/ runs. Unlike the tests, it needs the commit in the clone.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ARCHIVE, RELEASED_COMMIT } from '../test/released/build-release.js';

const BUILD = ['package.json', 'package-lock.json', '.npmrc', 'tsconfig.json', 'src', ':!src/console'];
const READ_BY_TESTS = ['schema/schema.graphql', 'docs/operations.md', 'example/app-server'];

execFileSync('git', ['archive', '-9', '--output', ARCHIVE, RELEASED_COMMIT, '--', ...BUILD, ...READ_BY_TESTS], {
  cwd: join(import.meta.dirname, '..'),
  stdio: 'inherit',
});
