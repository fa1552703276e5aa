import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { createTestDatabase } from '../support/database.js';
import { sortRows } from '../support/oracle.js';
import { oracleOnFiles, triplesIn } from '../support/reference-answers.js';
import { createTripleTable } from '../support/triple-table.js';
import { startVirtuoso } from '../support/virtuoso.js';

const GRAPH = 'urn:lubm';
const NAMES = Array.from({ length: 14 }, (_, at) => `q${String(at + 1).padStart(2, '0')}`);
const [data, schema, workload] = ['lubm1.nt.gz', 'univ-bench.owl', 'queries'].map((name) => corpusFile(`lubm/${name}`));

const { folder, run } = workspace();
let virtuoso: Awaited<ReturnType<typeof startVirtuoso>>;
let database: Awaited<ReturnType<typeof createTestDatabase>>;
let reference: ReturnType<typeof oracleOnFiles>;

beforeAll(async () => {
  [virtuoso, database] = await Promise.all([startVirtuoso(), createTestDatabase()]);
  await Promise.all([virtuoso.loadFile(data, GRAPH), createTripleTable(database.url, triplesIn(data))]);
  reference = oracleOnFiles(data, schema);
});
afterAll(() => Promise.all([virtuoso?.stop(), database?.drop()]));

const referenceCounts = new Map();

function referenceCount({ subject, predicate, object }) {
  const pattern = `${subject} ${predicate} ${object}`;
  if (!referenceCounts.has(pattern)) {
    const [[count]] = reference.select(`SELECT (COUNT(*) AS ?n) { ${pattern} }`, ['?n']);
    referenceCounts.set(pattern, /\d+/.exec(count)[0]);
  }
  return referenceCounts.get(pattern);
}

describe.each([
  ['hosted', () => ['--data', data]],
  ['endpoint', () => ['--endpoint', virtuoso.endpoint, '--graph', GRAPH]],
  ['postgres', () => ['--postgres', database.url, '--table', 'triples']],
])('LUBM(1), %s', (kind, source) => {
  let atoms = [];
  let views: LoadedViewSet;

  beforeAll(async () => {
    const inputs = [...source(), '--schema', schema, '--workload', workload, '--time-limit', '2'];
    const { status, stdout, stderr } = await run('recommend', ...inputs, '--json', '--snapshot', `${kind}.views`);
    expect(status, stderr).toBe(0);
    ({ atoms } = JSON.parse(stdout).statistics);
    views = LoadedViewSet.open(readFileSync(join(folder, `${kind}.views`)));
  });

  test('has the atom counts that Oxigraph finds in the saturated data', () => {
    expect(atoms.length).toBeGreaterThan(50);
    expect(atoms).toEqual(atoms.map((counted) => ({ ...counted, count: referenceCount(counted.atom), exact: true })));
  });

  test.each(NAMES)('has its answer to %s', (name) => {
    const { variables, rows } = views.answer(name);
    const sparql = readFileSync(join(workload, `${name}.rq`), 'utf8');
    expect(sortRows(rows)).toEqual(
      sortRows(
        reference.select(
          sparql,
          variables.map((variable) => `?${variable}`),
        ),
      ),
    );
  });
});
