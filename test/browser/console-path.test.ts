import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { startBrowser } from '../support/browser.js';
import { accessibilityFaults, button, DESKTOP, drop, heading, link, rowsOf } from '../support/console.js';
import { createTestDatabase } from '../support/database.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { eventually } from '../support/shop.js';
import { createTripleTable } from '../support/triple-table.js';

const EXAMPLE = join(import.meta.dirname, '../../example');
const PREFIX = 'PREFIX : <https://example.org/bicycles/>';
const BICYCLES = ['"Heron"', '"Kestrel"', '"Mule"', '"Ox"', '"Swift"', '"Wren"'];
const ANY_FILES = 'Drop your data, schema and queries here';

const scratch = mkdtempSync(join(tmpdir(), 'viewsmith-console-'));
let api: TestApi;
let browser: Awaited<ReturnType<typeof startBrowser>>;
let page: Page;
let faults: string[];
let origins: Set<unknown>;

function save(path, content) {
  const whole = join(scratch, path);
  mkdirSync(dirname(whole), { recursive: true });
  writeFileSync(whole, content);
  return whole;
}

const inExample = (name) => readFileSync(join(EXAMPLE, name), 'utf8');
const asOnWindows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
const open = (path) => page.goto(new URL(`/console${path}`, api.url).href);
const answer = async () => (await rowsOf(page, 'Answer')).map((row) => row.join(' ')).sort();
const alert = () => page.getByRole('alert').allTextContents().then(String);
const totals = () => api.query('{ sources { totalCount } schemas { totalCount } workloads { totalCount } }');

async function addBicycle(name) {
  const { dataUrl } = (await api.query('{ source(name: "shop") { dataUrl } }')).source;
  await api.upload(dataUrl, `${PREFIX} :${name} a :CargoBike ; :name "${name}" .`, { method: 'POST' });
}

beforeAll(async () => {
  [api, browser] = await Promise.all([startTestApi(), startBrowser()]);
  const options = { viewport: DESKTOP, permissions: ['clipboard-read', 'clipboard-write'], reducedMotion: 'reduce' };
  ({ page, faults, origins } = await browser.open(new URL('/', api.url).href, options));
});

afterEach(() => {
  expect(faults.splice(0)).toEqual([]);
  expect([...origins]).toEqual([new URL(api.url).origin]);
});

afterAll(async () => {
  await browser?.close();
  await api?.close();
  rmSync(scratch, { recursive: true });
});

// The tests follow one user, in order.

test('with nothing registered, every list says what to do, and the start page invites to start', async () => {
  await heading(page, 'Welcome to Viewsmith').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  for (const list of ['Searches', 'View sets', 'Sources', 'Schemas', 'Workloads']) {
    await link(page, list).click();
    await heading(page, `No ${list.toLowerCase()} yet`).waitFor();
  }
  await link(page, 'Viewsmith').click();
  await link(page, 'Start with your files').click();
  await button(page, 'Find views').click();
  await eventually(alert).toContain('Add your data');
});

test('a dropped folder is sorted into data, schema and queries, however its files were saved', async () => {
  save('shop/stock.ttl.gz', gzipSync(asOnWindows(inExample('data.ttl'))));
  save('shop/terms.ttl', Buffer.from(asOnWindows(inExample('schema.ttl')), 'utf16le'));
  save('shop/queries/bicycles.rq', Buffer.from(asOnWindows(inExample('queries/bicycles.rq')), 'utf16le').swap16());
  save('shop/queries/price-list.rq', asOnWindows(inExample('queries/price-list.rq')));
  save('shop/queries/part-prices.sparql', inExample('queries/part-prices.rq'));
  save('shop/queries/parts-of.rq', `#+ parameters: bicycle\n${PREFIX}\nSELECT ?part { ?bicycle :hasPart ?part }`);
  save('shop/queries/._bicycles.rq', '\0\0');
  save('shop/notes.md', 'Buy spokes');
  await drop(page, ANY_FILES, [join(scratch, 'shop')]);

  await page.getByRole('region', { name: 'Data' }).getByText('shop/stock.ttl.gz').waitFor();
  await page.getByRole('region', { name: 'Schema' }).getByText('shop/terms.ttl').waitFor();
  await page.getByText(/^Left out.*shop\/notes\.md/).waitFor();
  expect((await rowsOf(page, 'Queries')).map((row) => row.slice(0, 3))).toEqual([
    ['bicycles ', '10', '–'],
    ['part-prices ', '5', '–'],
    ['parts-of ', '1', 'bicycle'],
    ['price-list ', '2', '–'],
  ]);
});

test("a query's mistake is shown at its line, and can be mended in the editor", async () => {
  await drop(page, 'Drop queries', [save('names.rq', `${PREFIX}\nSELECT ?name {\n  ?thing nope:name ?name }`)]);
  await button(page, 'Edit names').waitFor();
  await button(page, 'Find views').click();
  await eventually(alert).toMatch(/names\.rq, line 3, column 10: .*nope:/);

  await button(page, 'Edit names').click();
  await page.getByText(/^Line 3, column 10: /).waitFor();
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['nope:name']);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page
    .getByRole('textbox', { name: 'SPARQL' })
    .fill(`#+ weight: 3\n${PREFIX} SELECT ?name { ?thing :name ?name }`);
  await page.locator('.cm-lintRange-error').waitFor({ state: 'detached' });
  expect(await page.getByLabel('Weight', { exact: true }).inputValue()).toBe('3');
});

test('a mistake in the data names its file and line, and leaves nothing registered', async () => {
  await drop(page, 'Drop data files', [save('broken.nt', '<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> .\n')]);
  await button(page, 'Remove broken.nt').waitFor();
  await button(page, 'Find views').click();
  await eventually(alert).toContain('broken.nt, line 2');
  expect(Object.values(await totals())).toEqual(Array(3).fill({ totalCount: 0 }));
  await button(page, 'Remove broken.nt').click();
});

test('a wrong setting costs no second upload, and the search ends in a recommendation', async () => {
  await page.getByLabel('Time limit').fill('0');
  await button(page, 'Find views').click();
  await eventually(alert).toContain('Time limit: ');
  await page.getByLabel('Time limit').fill('5');
  await button(page, 'Find views').click();

  await page.getByRole('heading', { name: /^\d views answer all 5 queries$/ }).waitFor();
  expect(Object.values(await totals())).toEqual(Array(3).fill({ totalCount: 1 }));
  const { recommendations } = await api.query(
    '{ recommendations { nodes { evaluationOverTriples cost { evaluation } rewritings { query { name } views { name } } } } }',
  );
  const { rewritings, evaluationOverTriples, cost } = recommendations.nodes[0];
  expect(evaluationOverTriples).toBeGreaterThan(cost.evaluation);
  await page.getByText(`${Number((evaluationOverTriples / cost.evaluation).toPrecision(2))}×`).waitFor();
  expect(await page.locator('.usage path').count()).toBe(rewritings.flatMap(({ views }) => views).length);
  for (const { query, views } of rewritings) {
    await page.getByTitle(`${query.name} reads ${views.map(({ name }) => name).join(', ')}`, { exact: true }).waitFor();
  }
});

test('a query leads to its plan and what the schema adds, and a view to its graph and its SPARQL', async () => {
  await page.getByTitle(/^bicycles reads/).click();
  await page.getByRole('table', { name: 'Ways to match' }).locator('mark', { hasText: 'RoadBike' }).waitFor();
  await page.getByRole('table', { name: 'Plan' }).getByRole('link').first().click();
  await page.getByRole('img', { name: /^The view v\d joins/ }).waitFor();
  await button(page, 'Copy: SPARQL').click();
  const { recommendations } = await api.query('{ recommendations { nodes { views { name sparql } } } }');
  const name = new URL(page.url()).searchParams.get('name');
  const { sparql } = recommendations.nodes[0].views.find((view) => view.name === name);
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe(sparql);
});

test('once published, the views answer with inferences, and with parameters', async () => {
  await button(page, 'Publish').click();
  await button(page, 'Build and publish').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await button(page, 'Build and publish').click();
  await eventually(answer).toEqual(BICYCLES);

  await link(page, 'parts-of').click();
  await page.getByLabel('?bicycle').fill(':ox');
  await page.keyboard.press('Enter');
  await eventually(answer).toEqual([':cable', ':drum', ':sturdy26']);
  await page.getByLabel('?bicycle').fill('<no iri');
  await page.keyboard.press('Enter');
  await eventually(alert).toContain('<no iri');
});

test('versions arrive by themselves, whoever changes the data', async () => {
  await link(page, 'bicycles').click();
  await eventually(answer).toEqual(BICYCLES);
  await addBicycle('Yak');
  await eventually(answer).toEqual([...BICYCLES, '"Yak"']);

  await link(page, 'Versions').click();
  await page.getByRole('textbox', { name: 'Triples to remove' }).fill(`${PREFIX} :Yak :name "Yak" .`);
  await button(page, 'Apply the change').click();
  await eventually(async () => (await rowsOf(page, 'Versions')).map(([version]) => version)).toEqual([
    '3In service',
    '2',
    '1',
  ]);
});

test('the lines for an app server run as they are', async () => {
  await link(page, 'Use in an app').click();
  const lines = await page.locator('pre', { hasText: 'viewsmith/client' }).textContent();
  const client = JSON.stringify(join(import.meta.dirname, '../../dist/client/index.js'));
  const app = await import(
    save('app.mjs', `${lines.replace('"viewsmith/client"', client)}\nexport { answer, views };`)
  );
  await app.views.close();
  expect(app.answer.map(({ name }) => `"${name.value}"`).sort()).toEqual(BICYCLES);
});

test('the start page opens on the latest search, with measurements beside the estimates', async () => {
  await page.goto(new URL('/', api.url).href);
  await link(page, 'Try a query').waitFor();
  const { measuredViews } = (await api.query('{ viewSet(name: "shop") { measuredViews { name rows } } }')).viewSet;
  const shown = (await rowsOf(page, 'Sizes of the views')).map(([name, , rows]) => ({ name, rows }));
  expect(shown.sort((a, b) => a.name.localeCompare(b.name))).toEqual(measuredViews);
});

test('a point of the curve starts a search, with its size as a strict limit or not, and two searches compare', async () => {
  await link(page, 'Budget').click();
  await page.locator('.chart .target').last().click();
  await page.getByLabel('a strict limit').check();
  await page.getByRole('button', { name: /^Search within/ }).click();
  await page.getByRole('heading', { name: /^shop within/ }).waitFor();
  await link(page, 'Compare').waitFor();
  await page.goBack();
  await page.getByRole('radio').first().check();
  await page.getByRole('button', { name: /^Search near/ }).click();
  await page.getByRole('heading', { name: /^shop near/ }).waitFor();
  await link(page, 'Compare').click();
  await page
    .getByLabel('Search B')
    .selectOption((await api.query('{ searches { nodes { id } } }')).searches.nodes[2].id);

  await link(page.getByRole('table', { name: 'Side by side' }), 'shop').waitFor();
  await page.getByText('These searches have different weights').waitFor();
  const { searches } = await api.query(
    '{ searches { nodes { settings { storageBudgetBytes } recommendation { views { estimatedBytes } } } } }',
  );
  const [tight, limited, free] = searches.nodes.map(({ recommendation }) =>
    recommendation.views.reduce((sum, view) => sum + view.estimatedBytes, 0),
  );
  expect(limited).toBeLessThanOrEqual(Number(searches.nodes[1].settings.storageBudgetBytes));
  expect(tight).toBeLessThan(free);
  const size = (await rowsOf(page, 'Side by side')).find(([measure]) => measure === 'Size');
  expect(Number.parseFloat(size[3])).toBeCloseTo((free / tight - 1) * 100, 0);
  expect(await rowsOf(page, 'Queries of both')).toHaveLength(5);
});

test('publishing under a name that is taken says so first', async () => {
  await page.getByRole('link', { name: /^shop near/ }).click();
  await button(page, 'Publish').click();
  await page.getByLabel('Name of the view set').fill('shop');
  await button(page, 'Replace its views').waitFor();
  await page.keyboard.press('Escape');
});

test('a search is renamed and deleted, and a source in use is not', async () => {
  await button(page, 'Rename').click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill('frugal');
  await button(page, 'Save').click();
  await heading(page, 'frugal').waitFor();
  const address = page.url();
  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await eventually(async () => (await rowsOf(page, 'Searches')).map(([name]) => name)).toEqual([
    expect.stringMatching(/^shop within/),
    'shop',
  ]);
  await page.goto(address);
  await page.getByText('There is no such search.').waitFor();

  await link(page, 'Sources').click();
  await link(page, 'shop').click();
  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await eventually(alert).toContain('used by the view set "shop"');
});

test("a file that is chosen in place of dropped replaces a source's triples", async () => {
  await page.keyboard.press('Escape');
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Choose files').click();
  await (await chooser).setFiles(save('one.ttl', `${PREFIX} :solo a :RoadBike ; :name "Solo" .`));
  await button(page, 'Remove one.ttl').waitFor();
  await page.getByLabel('Replace all triples').check();
  await button(page, 'Upload').click();
  await page.getByText('The files are loaded.').waitFor();
  await link(page.getByRole('region', { name: 'About' }), 'shop').click();
  await eventually(answer).toEqual(['"Solo"']);
});

test('a view set says that its connection is lost, and catches up', async () => {
  const isSubscription = (route) => route.request().headers().accept === 'text/event-stream';
  await page.route('**/graphql', (route) => (isSubscription(route) ? route.abort() : route.continue()));
  await page.reload();
  await eventually(alert).toContain('The connection to the service is lost');
  await eventually(answer).toEqual(['"Solo"']);
  await addBicycle('Zebu');
  await page.unroute('**/graphql');
  await eventually(answer).toEqual(['"Solo"', '"Zebu"']);
  expect(await alert()).toBe('');
});

test('a gzipped query log becomes a workload, whose queries can be edited', async () => {
  const line = (name) => JSON.stringify({ query: `${PREFIX} SELECT ?part { :${name} :hasPart ?part }` });
  await open('/workloads/new');
  await drop(page, 'Drop queries', [save('monday.log.gz', gzipSync([line('ox'), line('mule'), '{'].join('\n')))]);
  await button(page, 'Remove monday.log.gz').waitFor();
  await button(page, 'Add workload').click();
  await page.getByText('A workload of 1 query').waitFor();
  await page.getByText('1 line of the log, from line 3').waitFor();

  await link(page, 'Edit queries').click();
  await button(page, 'Write a query').click();
  await page.getByRole('textbox', { name: 'SPARQL' }).fill('ASK { ?s <urn:p> ?o }');
  await button(page, 'Save the queries').click();
  await page.getByText('A workload of 2 queries').waitFor();
  const { queries } = (await api.query('{ workload(name: "monday") { queries { weight parameters } } }')).workload;
  expect(queries).toEqual([
    { weight: 2, parameters: [expect.any(String)] },
    { weight: 1, parameters: [] },
  ]);
});

test('an endpoint is added by a form, and a schema by writing it', async () => {
  const { endpoint } = await mockEndpoint(inExample('data.ttl'));
  await open('/sources/new');
  await page.getByText('Endpoint', { exact: true }).click();
  await page.getByLabel('Endpoint URL').fill(endpoint);
  await button(page, 'Add source').click();
  await page.getByText(endpoint).waitFor();

  await open('/schemas/new');
  await button(page, 'Write statements').click();
  await page.getByRole('textbox', { name: 'Statements in Turtle' }).fill(inExample('schema.ttl'));
  await button(page, 'Add schema').click();
  await page.getByRole('table', { name: 'Ways to match' }).locator('mark', { hasText: 'CargoBike' }).waitFor();
});

test('one file of both data and schema gives inferences too', async () => {
  const rule = '<urn:RoadBike> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Bicycle> .';
  const lines = [rule, ...Array.from({ length: 30 }, (_, at) => `<urn:b${at}> a <urn:RoadBike> .`)];
  await link(page, 'New search').click();
  await drop(page, ANY_FILES, [save('both.ttl', lines.join('\n')), save('all.rq', 'SELECT * { ?b a <urn:Bicycle> }')]);
  await page.getByText('1 data file, a schema, 1 query').waitFor();
  await button(page, 'Find views').click();
  await eventually(async () => (await rowsOf(page, 'Sizes of the views')).map(([, rows]) => rows)).toEqual(['30']);
});

test('a table in PostgreSQL and a written query lead to an answer, and to a schedule', async () => {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  await createTripleTable(database.url, [['<urn:ox>', '<urn:name>', '"Ox"']]);
  await link(page, 'New search').click();
  await page.getByText('PostgreSQL', { exact: true }).click();
  await page.getByLabel('Database URL').fill(database.url);
  await page.getByRole('textbox', { name: 'Table' }).fill('triples');
  await button(page, 'Write a query').click();
  await page.getByRole('textbox', { name: 'SPARQL' }).fill('SELECT * { ?bicycle <urn:name> ?name }');
  await button(page, 'Find views').click();
  await button(page, 'Publish').click();
  await button(page, 'Build and publish').click();
  await eventually(answer).toEqual(['<urn:ox> "Ox"']);

  await link(page, 'Versions').click();
  await page.getByLabel('Seconds between refreshes').fill('3600');
  await button(page, 'Save the schedule').click();
  await page.getByText(/^Next due/).waitFor();
  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await eventually(async () => (await rowsOf(page, 'View sets')).map(([name]) => name)).toEqual(['shop']);
});

test('where OWL would add answers, the recommendation offers it, and the next search applies it', async () => {
  const owl = `${PREFIX} PREFIX owl: <http://www.w3.org/2002/07/owl#>`;
  await link(page, 'New search').click();
  await drop(page, 'Drop data files', [save('parts.ttl', `${PREFIX} :Ox :hasPart :bell .`)]);
  await drop(page, 'Drop schema files', [save('inverse.ttl', `${owl} :partOf owl:inverseOf :hasPart .`)]);
  await drop(page, 'Drop queries', [save('wholes.rq', `${PREFIX} SELECT ?whole { :bell :partOf ?whole }`)]);
  await button(page, 'Edit wholes').waitFor();
  await button(page, 'Find views').click();
  await page.getByText(/It would give more matches to triple patterns of "wholes"/).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await button(page, 'Apply OWL and run again').click();
  await button(page, 'Find views').click();
  await button(page, 'Publish').click();
  expect(await button(page, 'Apply OWL and run again').count()).toBe(0);
  await button(page, 'Build and publish').click();
  await eventually(answer).toEqual([':Ox']);

  await link(page, 'Schemas').click();
  await link(page, 'parts').click();
  await page.getByText(/read under OWL, with 1 OWL axiom/).waitFor();
  await button(page, 'Apply RDFS only').click();
  await page.getByText(/^Only RDFS adds answers/).waitFor();
});

test('while the service does not answer, a page says so, and tries again when asked', async () => {
  await page.route('**/graphql', (route) => route.abort());
  await link(page, 'Workloads').click();
  await page.getByText('The service does not answer.').waitFor();
  await page.unroute('**/graphql');
  await button(page, 'Try again').click();
  await link(page, 'monday').waitFor();
});
