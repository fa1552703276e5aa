import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workspace } from '../support/command.js';
import { oracleOnFiles } from '../support/reference-answers.js';

const { folder, run, write } = workspace();
const [data, schema] = ['data.ttl', 'schema.ttl'].map((name) => join(ROOT, 'example', name));
const DEFAULTS = { shape: 'chain', queries: 5, atoms: 3, commonality: 'high', seed: 1 };

const generate = (options) =>
  run('generate', ...Object.entries({ ...DEFAULTS, ...options }).flatMap(([name, value]) => [`--${name}`, `${value}`]));
const filesIn = (out) =>
  Object.fromEntries(
    readdirSync(join(folder, out)).map((name) => [name, readFileSync(join(folder, out, name), 'utf8')]),
  );

test('with data, every query has answers there', async () => {
  const { status, stdout, stderr } = await generate({ data, schema, out: 'deep/fitted' });
  expect(status, stderr).toBe(0);
  expect(stdout).toBe('Wrote 5 queries to deep/fitted: 5 chain.\n');
  const { select } = oracleOnFiles(data, schema);
  const answered = Object.values(filesIn('deep/fitted')).filter((sparql) => select(sparql, []).length > 0);
  expect(answered).toHaveLength(5);
});

test('a second run replaces all the generated queries, and nothing else', async () => {
  write('reused/notes.txt', 'kept');
  expect((await generate({ shape: 'mixed', queries: 12, out: 'reused' })).status).toBe(0);
  await Promise.all(['reused', 'fresh'].map((out) => generate({ out })));
  expect(filesIn('reused')).toEqual({ ...filesIn('fresh'), 'notes.txt': 'kept' });
});

test('a refused run leaves the folder as it was', async () => {
  await generate({ out: 'kept' });
  const before = filesIn('kept');
  const tooLarge = await generate({ shape: 'star', atoms: 40, data, out: 'kept' });
  expect(tooLarge).toMatchObject({ status: 2, stderr: expect.stringContaining('The data cannot carry') });
  expect(filesIn('kept')).toEqual(before);

  const edited = `${before['q2-chain.rq']}LIMIT 5\n`;
  write('kept/q2-chain.rq', edited);
  const overEdits = await generate({ seed: 2, out: 'kept' });
  expect(overEdits).toMatchObject({ status: 2, stderr: expect.stringMatching(/q2-chain\.rq: .*edited/) });
  expect(filesIn('kept')).toEqual({ ...before, 'q2-chain.rq': edited });
});

test.each([
  [{ atoms: 0 }, 'whole number from 1 to 50'],
  [{ schema }, 'Give --data as well'],
  [{ data: 'missing.nt' }, 'missing.nt: There is no such file'],
  [{ data: write('broken.nt', '<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> .\n') }, 'broken.nt:2'],
  [{ out: write('file', '') }, 'must be a folder'],
  [{ out: 'file/below' }, 'not a folder'],
])('%o is bad input', async (options, cause) => {
  expect(await generate({ out: 'none', ...options })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(existsSync(join(folder, 'none'))).toBe(false);
});
