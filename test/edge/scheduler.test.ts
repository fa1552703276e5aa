import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Scheduler } from '../../src/edge/scheduler.js';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { ex } from '../support/searching.js';
import { PREFIX, viewsOf } from './gallery.js';
import { runningEdge } from './running-edge.js';

const numbers = (count) => Array.from({ length: count }, (_, at) => at).join(' ');
/** Each of its rows runs an EXISTS with a regular expression in it, which adds up to many seconds. */
const slow = (salt = 0) =>
  `ASK { VALUES ?m { ${numbers(1000)} } VALUES ?n { ${numbers(1000)} }
     FILTER REGEX(SHA512(SHA512(CONCAT(STR(?m), STR(?n), "${salt}"))), "^(a|b|[0-9])*x{3}$") }`;
/** The parser takes seconds for it, and cannot be asked to stop. */
const UNREADABLE = `ASK { FILTER (?x IN (?y, ${'1,'.repeat(450_000)} 2)) }`;
const QUICK = 'ASK { :ada a :Artist }';

async function schedulerOn(views, options = {}) {
  const settings = { maxRows: 1000, mayForward: false, threads: 1, timeLimitSeconds: 60, ...options };
  const scheduler = new Scheduler({ views: () => views, logger: pino({ level: 'silent' }), ...settings });
  onTestFinished(() => scheduler.close());
  await scheduler.start();
  const ask = (query) => scheduler.ask({ sparql: PREFIX + query, accept: 'text/csv' });
  const answer = async (query) => Buffer.from((await ask(query).reply).body).toString();
  return { ask, answer };
}

test('more slow queries than threads hold up neither other answers nor the health route', async () => {
  const edge = await runningEdge();
  onTestFinished(edge.close);
  const leaving = new AbortController();
  let ended = 0;
  const slowOnes = [1, 2, 3].map((salt) =>
    edge.ask(slow(salt), undefined, { signal: leaving.signal }).finally(() => ended++),
  );
  for (let round = 0; round < 30; round++) {
    expect((await edge.ask(QUICK)).text).toBe('true\n');
    expect((await fetch(new URL('/health', edge.url))).status).toBe(200);
  }
  expect(ended).toBe(0);
  leaving.abort();
  await Promise.allSettled(slowOnes);
  // It needs the one place for slow queries, which those who left have given up. They would not have ended within the test.
  const { text } = await edge.ask(slow().replace(numbers(1000), numbers(30)));
  expect(text).toBe('false\n');
});

test.each([
  ['runs', slow()],
  ['is read', UNREADABLE],
])('a query is given up at the time limit while it %s, and the next is answered', async (_, query) => {
  const { ask, answer } = await schedulerOn(await viewsOf(), { timeLimitSeconds: 1.5 });
  const replies = [ask(query), ask(query)].map(({ reply }) => reply.catch((error) => error));
  expect(await Promise.all(replies)).toMatchObject(
    Array(2).fill({ status: 503, message: expect.stringContaining('limit of 1.5 s') }),
  );
  await expect.poll(() => answer(QUICK).catch(String), { timeout: 30_000 }).toBe('true\r\n');
});

test('a query that had to give way starts again, and is answered', async () => {
  const { ask, answer } = await schedulerOn(await viewsOf());
  const first = ask(slow());
  const second = answer(slow().replace(numbers(1000), numbers(60)));
  // With both threads taken, this is answered only once the second query has given way.
  expect(await answer(QUICK)).toBe('true\r\n');
  first.cancel();
  await expect(first.reply).rejects.toMatchObject({ status: 499 });
  expect(await second).toBe('false\r\n');
});

test('the threads read one copy of the views, and follow its changes, also past a compaction', async () => {
  const { manifest } = await viewsOf({ queries: [{ name: 'q', sparql: `${PREFIX}SELECT ?w { ?w a :Work }` }] });
  const views = LoadedViewSet.open(new SnapshotBuilder({ ...manifest, stamp: 's0' }).finish());
  const { answer } = await schedulerOn(views, { threads: 2 });
  const first = views.share();
  expect(first.snapshot.buffer).toBeInstanceOf(SharedArrayBuffer);

  let count = 0;
  for (const [step, size] of [1, 2, 5_000, 3].entries()) {
    const rows = Array.from({ length: size }, () => [ex(`work${count++}`)]);
    const to = { version: `${step + 2}`, stamp: `s${step + 1}`, builtAt: '' };
    views.apply({ from: `s${step}`, to, views: [{ view: 0, rows, deltas: rows.map(() => 1) }] });
    const answers = await Promise.all([1, 2, 3, 4].map(() => answer('SELECT (COUNT(*) AS ?n) { ?w a :Work }')));
    expect(answers).toEqual(Array(4).fill(`n\r\n${count}\r\n`));
    expect(views.share() === first).toBe(step < 2);
  }
});
