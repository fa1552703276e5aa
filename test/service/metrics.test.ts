import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { changeTriples } from '../../src/service/sources/writes.js';
import { materialize, PREFIXES, searchExample, serviceWithWorker, startExample, team } from './running-service.js';

test('the metrics show jobs, the queue and the lag, and docs/operations.md lists them all', async () => {
  const { service, worker } = await serviceWithWorker();
  const search = await searchExample(service);
  await materialize(service, 'shop', search);
  await worker.stop();
  await startExample(service);
  await changeTriples(service, team, { sourceId: search.sourceId, insert: `${PREFIXES} :cy a :Painter .` });
  await service.pool.query(`UPDATE graphile_worker._private_jobs SET created_at = now() - interval '1000 s';
    UPDATE view_sets SET next_refresh_at = now() - interval '2000 s'`);

  const text = await service.metrics.text();
  const figures = Object.fromEntries(
    [...text.matchAll(/^viewsmith_(\S+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
  expect(figures).toMatchObject({
    database_up: 1,
    'job_seconds_count{kind="search",outcome="ended"}': 1,
    'jobs{kind="search",state="waiting"}': 1,
    'jobs{kind="build",state="waiting"}': 0,
    'queue_age_seconds{kind="search"}': expect.closeTo(1000, -2),
    view_sets_behind: 1,
    view_set_lag_changes: 1,
    view_set_lag_seconds: expect.closeTo(2000, -2),
    'pool_connections{pool="upload",state="busy"}': 0,
  });
  expect(text).toMatch(/^process_resident_memory_bytes \d+/m);
  const namesIn = (page, pattern) => [...page.matchAll(pattern)].map(([, name]) => name).sort();
  expect(namesIn(readFileSync('docs/operations.md', 'utf8'), /^\| `(viewsmith_\w+)`/gm)).toEqual(
    namesIn(text, /^# TYPE (viewsmith_\w+)/gm),
  );
});
