import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, inject, vi } from 'vitest';
import { ADMIN_TOKEN, ApiClient } from '../support/api.js';
import { ROOT, workspace } from '../support/command.js';
import { DATA, LOG, PARAMETER_VALUES, QUERY_FILES, SCHEMA } from './gallery.js';

/** Repeats an assertion until it holds. Unlike `expect.poll`, it also works in `beforeAll`. */
export const eventually = (assertion) => vi.waitFor(assertion, { timeout: 60_000, interval: 50 });

/** The value of `--workload` for each kind of workload. A view set of it has the same name. */
export const WORKLOADS = ['files', 'log'];

/** One version as its users meet it: by the command and the module that its package.json names. */
async function versionAt(root, { launch }) {
  const require = createRequire(join(root, 'package.json'));
  const command = join(root, require('./package.json').bin.viewsmith);
  const start = (args, env = {}) => launch(process.execPath, [command, ...args], { env });

  /** What a command prints. It must succeed. */
  async function run(args, env = {}) {
    const { status, stdout, stderr } = await start(args, env).ended;
    expect(status, stderr).toBe(0);
    return stdout;
  }

  async function listen(args, env) {
    const server = start(args, env);
    const [, url] = await server.prints(/is ready at (\S+)\n/);
    return { url, port: new URL(url).port, stop: server.pressCtrlC };
  }

  return {
    root,
    client: await import(require.resolve('viewsmith/client')),
    start,
    run,
    edge: (args, env = {}) => listen(['edge', '--port', '0', ...args], env),
    async serve(env, port = '0', ...args) {
      const server = await listen(['serve', '--port', port, ...args], { VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN, ...env });
      return { ...server, admin: new ApiClient(server.url, ADMIN_TOKEN) };
    },
    /** Registers the gallery, searches, and builds the view set `name`. */
    async publish(api, workload, name = workload, ...options) {
      const inputs = ['--data', 'data.ttl', '--schema', 'schema.ttl', '--workload', workload, '--time-limit', '1'];
      const target = ['--server', api.url, '--name', name, '--publish', name];
      await run(['recommend', ...inputs, ...target, ...options], { VIEWSMITH_TOKEN: api.token });
      return describeViewSet(api, name);
    },
  };
}

/** Both versions, which run their commands in one folder that holds the gallery's files. */
export async function versions() {
  const place = workspace();
  place.write('data.ttl', DATA);
  place.write('schema.ttl', SCHEMA);
  place.write('log', LOG);
  for (const [name, text] of QUERY_FILES) place.write(`files/${name}`, text);
  return { ...place, released: await versionAt(inject('releasedRoot'), place), present: await versionAt(ROOT, place) };
}

export async function viewSetFields(api, name, fields) {
  return (await api.query(`query ($name: String!) { viewSet(name: $name) { ${fields} } }`, { name })).viewSet;
}

function everyBinding([parameter, ...others]) {
  if (parameter === undefined) return [{}];
  return everyBinding(others).flatMap((rest) => PARAMETER_VALUES.map((value) => ({ [parameter]: value, ...rest })));
}

/** `ids` is what `startSearch` takes. `calls` asks each query with every choice of its parameters. */
async function describeViewSet(api, name) {
  const fields = `queries { name parameters sparql }
    recommendation { id search { source { id } schema { id } workload { id } } }`;
  const { queries, recommendation } = await viewSetFields(api, name, fields);
  const { source, schema, workload } = recommendation.search;
  const calls = queries.flatMap((query) =>
    everyBinding(query.parameters).map((parameters) => ({
      query: query.name,
      parameters,
      isOrdered: /ORDER BY[^}]*$/.test(query.sparql),
    })),
  );
  const ids = { sourceId: source.id, schemaId: schema.id, workloadId: workload.id };
  return { name, ids, recommendationId: recommendation.id, calls };
}

/** Leaves out what no version promises: the labels of blank nodes, and the order of rows without ORDER BY. */
export function comparable(rows, isOrdered) {
  const unlabelled = rows.map((row) => JSON.stringify(row).replace(/_:[\w.-]+/g, '_:'));
  return isOrdered ? unlabelled : unlabelled.sort();
}

/** The answers of an open view set by call, from `answer` and from the method for the query's form. */
export function answersOf(views, calls) {
  const show = ({ termType, value, language, datatype }) =>
    termType === 'BlankNode' ? termType : [termType, value, language, datatype?.value].join(' ');
  const construct = (...call) => views.construct(...call).map((q) => [q.subject, q.predicate, q.object].map(show));
  const byForm = {
    SELECT: (...call) =>
      views.select(...call).map((row) =>
        Object.entries(row)
          .map(([k, v]) => [k, show(v)])
          .sort(),
      ),
    ASK: (...call) => [views.ask(...call)],
    CONSTRUCT: construct,
    DESCRIBE: construct,
  };
  const entries = calls.map(({ query, parameters, isOrdered }) => {
    const { form, variables, rows } = views.answer(query, { parameters });
    const terms = comparable(byForm[form](query, parameters), isOrdered);
    const answer = { query, form, variables, rows: comparable(rows, isOrdered), terms };
    return [`${query} ${JSON.stringify(parameters)}`, answer];
  });
  return Object.fromEntries(entries);
}

export async function download(api, url) {
  const response = await api.fetch(url);
  expect(response.status, String(url)).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

/** The answers that a version's client gives from the snapshot that is in service. */
export async function servedAnswers({ client }, api, { name, calls }) {
  const { snapshotUrl } = await viewSetFields(api, name, 'snapshotUrl');
  return answersOf(await client.openViewSet(await download(api, snapshotUrl)), calls);
}

/** Changes a view set's source, and waits for the version that this makes. */
export async function changeData(api, { name, ids: { sourceId } }, change) {
  const read = () => viewSetFields(api, name, 'version stamp snapshotUrl changesUrl');
  const { stamp } = await read();
  await api.create('changeTriples', { sourceId, ...change }, 'source');
  await eventually(async () => expect((await read()).stamp).not.toBe(stamp));
  return read();
}

/** Connects a version's client, as an app server does. `arrivals` says how each later version came. */
export async function follow({ client }, { url, token }, viewSet, options = {}) {
  const views = await client.connect({ url, token, viewSet, maxRetrySeconds: 0.25, ...options });
  const arrivals = [];
  views.on('version', ({ via }) => arrivals.push(via));
  const reaches = ({ stamp }) =>
    eventually(() => {
      const { state, lastError } = views.status();
      expect({ state, stamp: views.stamp }, lastError?.message).toEqual({ state: 'live', stamp });
    });
  return { views, arrivals, reaches };
}
