import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { iri } from '../../src/rdf/term.js';
import { readTsv, workspace } from '../support/command.js';

const { folder, run } = workspace();
const VALUES = ['urn:100%', "urn:a b\t'c'", 'urn:"\\n\u0000>,|'];

test('ill-formed IRIs reach every result format unchanged, if they are allowed', async () => {
  writeFileSync(join(folder, 'data.nt'), VALUES.map((value) => `${iri(value)} <urn:p> <urn:%> .\n`).join(''));
  writeFileSync(join(folder, 'all.rq'), 'SELECT ?s { ?s <urn:p> <urn:%> }');
  const recommend = ['recommend', '--data', 'data.nt', '--workload', 'all.rq', '--snapshot', 'all.views'];
  expect(await run(...recommend)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/data\.nt:1.*--allow-ill-formed-iris/),
  });
  expect(await run(...recommend, '--allow-ill-formed-iris')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('data.nt: 4 ill-formed IRIs'),
  });

  const answer = async (format) => (await run('query', 'all.views', 'all', '--format', format)).stdout;
  const { bindings } = JSON.parse(await answer('json')).results;
  expect(bindings.map(({ s }) => s.value).sort()).toEqual(VALUES.toSorted());
  expect(
    readTsv(await answer('tsv'))
      .rows.flat()
      .sort(),
  ).toEqual(VALUES.map(iri).sort());
  expect((await answer('csv')).split('\r\n').sort()).toEqual(
    ['', 's', VALUES[0], VALUES[1], `"${VALUES[2].replace('"', '""')}"`].sort(),
  );
});
