import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createTestDatabase } from '../support/database.js';
import { CHANGES, iri, LOGGED_QUERIES } from './gallery.js';
import { answersOf, changeData, comparable, follow, versions } from './versions.js';

const { released, present, folder } = await versions();

/** The workload and the options of each snapshot. Only pre-reformulation gives rewritings that are unions. */
const SNAPSHOTS = { files: ['files'], unions: ['files', '--reasoning', 'pre'], log: ['log'] };

const OPERATIONS =
  'pattern values join minus leftJoin union filter extend group orderBy project distinct slice closure exists';

const saved = {};
const pathOf = (name) => join(folder, `${name}.views`);
const fromBoth = (ask) => Promise.all([released, present].map(ask));

beforeAll(async () => {
  const { admin, stop } = await released.serve({ DATABASE_URL: (await createTestDatabase()).url });
  Object.assign(saved, { api: admin, stopService: stop });
  for (const [name, [workload, ...options]] of Object.entries(SNAPSHOTS)) {
    const viewSet = await released.publish(admin, workload, name, '--snapshot', pathOf(name), ...options);
    saved[name] = { ...viewSet, answers: answersOf(await released.client.openViewSet(pathOf(name)), viewSet.calls) };
  }
});

test('the snapshots use every form, operation, function and aggregate of the released format', async () => {
  const internal = (path) => import(join(released.root, 'dist', path));
  const { ARITIES, AGGREGATE_NAMES } = await internal('query/algebra/expression.js');
  const { readSnapshot } = await internal('engine/format/snapshot.js');
  const queriesOf = (name) => readSnapshot(new Uint8Array(readFileSync(pathOf(name)))).manifest.queries;
  const text = JSON.stringify(queriesOf('files'));
  const words = [
    ...['SELECT', 'ASK', 'CONSTRUCT', 'DESCRIBE'].map((form) => `"form":"${form}"`),
    ...OPERATIONS.split(' ').map((type) => `"type":"${type}"`),
    ...[...Object.keys(ARITIES), ...AGGREGATE_NAMES].map((name) => `"name":"${name}"`),
  ];
  expect(words.filter((word) => !text.includes(word))).toEqual([]);
  expect(queriesOf('unions').some(({ patterns }) => patterns.some(({ terms }) => terms.length > 1))).toBe(true);
});

describe.each(Object.keys(SNAPSHOTS))('the released snapshot "%s"', (name) => {
  test('has rows for every query', () => {
    const answers = Object.values(saved[name].answers);
    const answered = answers.filter(({ rows }) => rows.length > 0).map(({ query }) => query);
    expect(new Set(answered)).toEqual(new Set(answers.map(({ query }) => query)));
  });

  test('gives the same answers in the present client', async () => {
    const [before, now] = await fromBoth(({ client }) => client.openViewSet(pathOf(name)));
    for (const field of ['name', 'version', 'stamp', 'builtAt', 'queries']) expect(now[field]).toEqual(before[field]);
    expect(answersOf(now, saved[name].calls)).toEqual(saved[name].answers);
  });

  test('takes released files of changes in the present client', async () => {
    const [before, now] = await fromBoth((version) => follow(version, saved.api, name));
    onTestFinished(() => Promise.all([before.views.close(), now.views.close()]));
    for (const change of CHANGES) {
      const version = await changeData(saved.api, saved[name], change);
      await Promise.all([before.reaches(version), now.reaches(version)]);
      expect(answersOf(now.views, saved[name].calls)).toEqual(answersOf(before.views, saved[name].calls));
    }
    expect(now.arrivals).toEqual(CHANGES.map(() => 'changes'));
  });
});

test.each([
  ['page', '--format', 'json'],
  ['page', '--format', 'table'],
  ['hasTitle', '--param', `work=${iri('dawn')}`, '--param', 'title="Dawn"@en'],
  ['worksBy', '--param', `who=${iri('bo')}`, '--format', 'csv', '--max-rows', '5'],
  ['strings', '--format', 'tsv'],
  ['credits', '--format', 'ntriples'],
  ['about', '--param', `thing=${iri('ada')}`, '--format', 'ntriples'],
])('"query %s %s %s" prints the same from a released snapshot', async (...args) => {
  const [before, now] = await fromBoth((version) => version.run(['query', pathOf('files'), ...args]));
  const linesOf = (text) => comparable(text.split('\n'), args[0] === 'page');
  expect(before).not.toBe('');
  expect(linesOf(now)).toEqual(linesOf(before));
});

test('the present edge answers each line of the log from a released snapshot', async () => {
  const [before, now] = await fromBoth(async (version) => {
    const edge = await version.edge([pathOf('log')]);
    onTestFinished(edge.stop);
    const replies = [];
    for (const query of LOGGED_QUERIES) {
      const headers = { accept: 'text/tab-separated-values, application/n-triples' };
      const response = await fetch(edge.url, { method: 'POST', headers, body: new URLSearchParams({ query }) });
      const lines = comparable((await response.text()).split('\n'), query.includes('ORDER BY'));
      replies.push({ status: response.status, name: response.headers.get('viewsmith-query'), lines });
    }
    return replies;
  });
  expect(before.filter(({ status }) => status !== 200)).toEqual([]);
  expect(now).toEqual(before);
});

// It stops the service, so it comes last.
test("the present client starts from the released client's copy on disk while the service is down", async () => {
  const { calls } = saved.log;
  const options = { copyDir: join(folder, 'copies'), copyWaitSeconds: 0 };
  const before = await follow(released, saved.api, 'log', options);
  const answers = answersOf(before.views, calls);
  await before.views.close();
  await saved.stopService();
  const { views } = await follow(present, saved.api, 'log', options);
  onTestFinished(() => views.close());
  expect(answersOf(views, calls)).toEqual(answers);
});
