// No container engine is needed: the files are parsed, and all that they name is looked for in the product.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';
import { Deployment } from 'kubernetes-models/apps/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { ConfigMap, Service } from 'kubernetes-models/v1';
import { expect, onTestFinished, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { DEFAULT_LIMITS, limitVariable } from '../src/service/limits.js';
import { DEFAULT_SETTINGS, readSettings } from '../src/service/settings.js';
import { ROOT, workspace } from './support/command.js';
import { createTestDatabase } from './support/database.js';

const { start } = workspace();
const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const manifest = JSON.parse(read('package.json'));

const instructions = DockerfileParser.parse(read('deploy/Dockerfile')).getInstructions();
const all = (keyword) => instructions.filter((each) => each.getKeyword() === keyword);
const argumentOf = (keyword) => all(keyword).at(-1).getArgumentsContent();
const { services } = parse(read('deploy/compose.yaml'), { merge: true });
const kustomization = parse(read('deploy/kubernetes/kustomization.yaml'));
const resources = kustomization.resources.flatMap((file) =>
  parseAllDocuments(read('deploy/kubernetes', file)).map((document) => document.toJS()),
);
const ofKind = (wanted) => resources.filter(({ kind }) => kind === wanted);
const pods = ofKind('Deployment').map(({ spec }) => spec.template);

/** Those that the source reads by name, and those whose names it puts together. */
function variablesOfProduct() {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = files.map((name) => read('src', name)).join('\n');
  const matches = (pattern) => [...source.matchAll(pattern)].map(([, name]) => name);
  return new Set([
    ...matches(/\b(?:process\.env|environment)\.((?:VIEWSMITH|DATABASE|XDG)_[A-Z_]+)\b/g),
    ...matches(/\.env\(\s*'(VIEWSMITH_[A-Z_]+)'/g),
    ...matches(/\bcredential\('(\w+)'\)/g).map((name) => `VIEWSMITH_SOURCE_${name}`),
    ...Object.keys(DEFAULT_LIMITS).map(limitVariable),
  ]);
}

test('docs/operations.md lists every variable and no other, and each limit with its default', () => {
  const rows = [...read('docs/operations.md').matchAll(/^\| `([A-Z_]+)` \| ([^|]*) \|/gm)];
  const defaults = Object.fromEntries(rows.map(([, name, value]) => [name, value]));
  expect(Object.keys(defaults).sort()).toEqual([...variablesOfProduct()].sort());
  for (const [name, value] of Object.entries(DEFAULT_LIMITS)) {
    expect(defaults[limitVariable(name)].split(' ')[0], name).toBe(`${value}`);
  }
});

test('the image is built by the usual command from files that exist, and does not run as root', () => {
  expect(all('RUN')[0].getArgumentsContent()).toBe('npm run build');
  const copied = all('COPY').flatMap((copy) => /^\/app\/(\S+)/.exec(copy.getArgumentsContent())?.[1] ?? []);
  expect(copied).toEqual(expect.arrayContaining([...manifest.files, 'package.json', 'node_modules']));
  expect(copied.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  expect(JSON.parse(argumentOf('ENTRYPOINT'))).toEqual(['node', `/app/${manifest.bin.viewsmith}`]);
  expect(argumentOf('USER')).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  expect(read('.dockerignore').split('\n')).toEqual(expect.arrayContaining(['.git', 'node_modules', '**/.env']));
});

test('the manifests fit the schemas of Kubernetes, and each other', () => {
  const models = { ConfigMap, Deployment, PodDisruptionBudget, Service };
  for (const resource of resources) {
    expect(resource.apiVersion).toBe(models[resource.kind].apiVersion);
    new models[resource.kind](resource).validate();
  }
  expect(kustomization.images).toEqual([{ name: 'viewsmith', newTag: manifest.version }]);
  for (const { spec } of ofKind('Deployment')) expect(spec.template.metadata.labels).toEqual(spec.selector.matchLabels);
  const [{ spec: service }] = ofKind('Service');
  const [api] = pods;
  expect([service.selector, ofKind('PodDisruptionBudget')[0].spec.selector.matchLabels]).toEqual(
    Array(2).fill(api.metadata.labels),
  );
  expect(service.ports[0].targetPort).toBe(api.spec.containers[0].ports[0].name);
  for (const { spec } of pods) {
    expect(`${spec.securityContext.runAsUser}:${spec.securityContext.runAsGroup}`).toBe(argumentOf('USER'));
    expect(spec.terminationGracePeriodSeconds).toBeGreaterThan(DEFAULT_SETTINGS.drainSeconds + 10);
    expect(spec.containers[0].envFrom[0].configMapRef.name).toBe(ofKind('ConfigMap')[0].metadata.name);
  }
});

test('every variable that the files set is one that the product reads', () => {
  const [{ data }] = ofKind('ConfigMap');
  const names = [data, services.api.environment, services.worker.environment].flatMap(Object.keys);
  expect([...variablesOfProduct()]).toEqual(expect.arrayContaining(names));
  expect(readSettings(data)).toEqual(readSettings({}));
});

test.each([
  ['api', 0],
  ['worker', 1],
])('the command of the %s starts, and answers every probe with no token', async (name, at) => {
  const [container] = pods[at].spec.containers;
  const { args, ports, startupProbe, livenessProbe, readinessProbe } = container;
  expect(services[name].command).toEqual(args);
  const port = args[args.indexOf('--port') + 1];
  const healthCheck = new URL(/http:[^']+/.exec(argumentOf('HEALTHCHECK'))[0]);
  expect([`${ports[0].containerPort}`, argumentOf('EXPOSE'), healthCheck.port]).toEqual(Array(3).fill(port));
  expect(services.api.ports[0]).toMatch(new RegExp(`:${port}$`));

  const database = await createTestDatabase();
  const env = { DATABASE_URL: database.url, VIEWSMITH_ADMIN_TOKEN: 'a-token-for-this-test' };
  const onLoopback = args.map((word) => ({ '0.0.0.0': '127.0.0.1', [port]: '0' })[word] ?? word);
  const running = start(onLoopback, { env });
  onTestFinished(() => running.pressCtrlC().then(database.drop));
  const [origin] = await running.prints(/http:\/\/127\.0\.0\.1:\d+/);
  const statusOf = async (path, headers?) => (await fetch(origin + path, { headers })).status;
  for (const { httpGet } of [startupProbe, livenessProbe, readinessProbe]) {
    expect([httpGet.port, await statusOf(httpGet.path)]).toEqual([ports[0].name, 200]);
  }
  expect(await statusOf(healthCheck.pathname)).toBe(200);
  const admin = { authorization: `Bearer ${env.VIEWSMITH_ADMIN_TOKEN}` };
  expect([await statusOf('/metrics'), await statusOf('/metrics', admin)]).toEqual([401, 200]);
  expect(await statusOf('/graphql?query={__typename}', admin)).toBe(name === 'api' ? 200 : 404);
});
