import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeAtomically } from '../../src/cli/files/output-file.js';
import { workspace } from '../support/command.js';

const { folder, write } = workspace();

test('a download that breaks off leaves the old file, and no other', async () => {
  const path = join(folder, write('broken/out.views', 'old'));
  async function* broken() {
    yield Buffer.from('new');
    throw new Error('cut');
  }
  await expect(writeAtomically(path, broken())).rejects.toThrow('cut');
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(join(folder, 'broken'))).toEqual(['out.views']);
});

test('a symbolic link is written through', async () => {
  const target = join(folder, write('linked/target.views', 'old'));
  symlinkSync(target, join(folder, 'link.views'));
  await writeAtomically(join(folder, 'link.views'), [Buffer.from('new')]);
  expect(readFileSync(target, 'utf8')).toBe('new');
});
