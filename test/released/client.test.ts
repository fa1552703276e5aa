import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createTestDatabase } from '../support/database.js';
import { CHANGES, DATA, LOG, undo } from './gallery.js';
import {
  answersOf,
  changeData,
  eventually,
  follow,
  servedAnswers,
  versions,
  viewSetFields,
  WORKLOADS,
} from './versions.js';

const { released, present } = await versions();

/** By workload: the released client that runs through the upgrade, and what it answered before. */
const apps = {};
const team = {};

beforeAll(async () => {
  const database = { DATABASE_URL: (await createTestDatabase()).url };
  const service = await released.serve(database);
  team.writer = await service.admin.team('gallery');
  team.reader = await team.writer.member(team.writer.teamId, 'READER');
  for (const name of WORKLOADS) {
    const viewSet = await released.publish(team.writer, name);
    const app = await follow(released, team.reader, name);
    apps[name] = { ...viewSet, ...app, original: answersOf(app.views, viewSet.calls) };
    await app.reaches(await changeData(team.writer, viewSet, CHANGES[0]));
    apps[name].changed = answersOf(app.views, viewSet.calls);
    expect(apps[name].changed).not.toEqual(apps[name].original);
  }
  await service.stop();
  for (const { views } of Object.values(apps)) await eventually(() => expect(views.status().state).toBe('offline'));
  await present.serve(database, service.port);
});

afterAll(() => Promise.all(Object.values(apps).map(({ views }) => views.close())));

describe.each(WORKLOADS)('the released client of a view set made from the %s', (name) => {
  test('runs through the upgrade, and takes the next version as changes', async () => {
    const app = apps[name];
    await app.reaches(await changeData(team.writer, app, undo(CHANGES[0])));
    expect(app.arrivals).toEqual(['changes', 'changes']);
    expect(answersOf(app.views, app.calls)).toEqual(app.original);
  });

  // The calls use the names and parameters that the released version gave, also to the lines of the log.
  test('moves to views that the present version has searched and built, and follows their changes', async () => {
    const app = apps[name];
    const earlier = app.arrivals.length;
    const published = await present.publish(team.writer, name);
    await app.reaches(await viewSetFields(team.reader, name, 'stamp'));
    expect(answersOf(app.views, app.calls)).toEqual(app.original);
    await app.reaches(await changeData(team.writer, published, CHANGES[0]));
    expect(answersOf(app.views, app.calls)).toEqual(app.changed);
    expect(app.arrivals.slice(earlier)).toEqual(['snapshot', 'changes']);
  });

  test('answers from views that the released command publishes on the present service', async () => {
    const { calls, original } = apps[name];
    await released.publish(team.writer, name, `again-${name}`);
    expect(await servedAnswers(released, team.reader, { name: `again-${name}`, calls })).toEqual(original);
  });
});

// The command folds a log on its own machine. In these two ways the service does.
test.each(
  Object.entries({
    registerWorkload: (api) => api.create('registerWorkload', { name: 'sent', queries: [], logs: [LOG] }, 'workload'),
    'POST /workloads': (api) => api.upload('/workloads?name=sent', LOG, { method: 'POST' }),
  }),
)('a log that is sent by %s keeps its names and parameters', async (name, register) => {
  const { writer, reader } = team;
  const { calls, original } = apps.log;
  const { id: sourceId } = await writer.source(DATA);
  const { id: workloadId } = await register(writer);
  const { recommendation } = await writer.search({ ...apps.log.ids, sourceId, workloadId, timeLimitSeconds: 1 });
  await writer.materialize(recommendation.id, name);
  const { views } = await follow(released, reader, name);
  onTestFinished(() => views.close());
  expect(answersOf(views, calls)).toEqual(original);
});
