import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { startBrowser } from '../support/browser.js';
import {
  accessibilityFaults,
  button,
  DESKTOP,
  heading,
  link,
  overflowOf,
  PHONE,
  rowsOf,
  settled,
} from '../support/console.js';
import { eventually } from '../support/shop.js';

/** A folder in which to save a picture of every page. */
const SCREENSHOTS = process.env.VIEWSMITH_SCREENSHOTS;
const ADMIN_TOKEN = 'an-admin-token-that-is-long-enough-for-the-service';
const MARKUP = `<img src=x onerror=alert(1)><i>"&'/../?#${'W'.repeat(40)}`;
const PREFIX = 'PREFIX : <http://example.org/>';
const upTo = (count) => [...Array(count).keys()];

const DATA = upTo(300).map(
  (at) => `:n${at % 30} :p${at % 20} :n${(at * 7) % 30} ; a :Part ; :name ${JSON.stringify(MARKUP)} .`,
);
const QUERIES = upTo(199).map((at) => ({
  name: `query-${at + 1}`,
  sparql: `${PREFIX}\nSELECT ?a ?c {\n  ?a a :Thing ; :p${at % 20} ?b .\n  ?b :p${Math.floor(at / 20)} ?c .\n}`,
}));

let api: TestApi;
let browser: Awaited<ReturnType<typeof startBrowser>>;
let page: Page;
let faults: string[];
let origins: Set<unknown>;
let team: Awaited<ReturnType<TestApi['team']>>;
let paths: Record<string, string>;

const open = (path) => page.goto(new URL(`/console${path}`, api.url).href);
const focused = () =>
  page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent.trim());

async function signIn(token) {
  await page.getByLabel('Token', { exact: true }).fill(token);
  await page.keyboard.press('Enter');
}

async function tabTo(name) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if ((await focused()).startsWith(name)) return;
  }
  throw new Error(`The keyboard does not reach ${name}.`);
}

/** What is wrong with the page in the light, in the dark, and on a phone. */
async function inspect(name) {
  const found = [];
  for (const [look, colorScheme, size] of [
    ['light', 'light', DESKTOP],
    ['dark', 'dark', DESKTOP],
    ['phone', 'light', PHONE],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    await page.locator(`html[data-mantine-color-scheme=${colorScheme}]`).waitFor();
    if (look === 'phone') await eventually(() => overflowOf(page)).toBe(0);
    else found.push(...(await accessibilityFaults(page)).map((fault) => `${look}: ${fault}`));
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}-${look}.png`), fullPage: true });
  }
  await page.setViewportSize(DESKTOP);
  return found;
}

beforeAll(async () => {
  if (SCREENSHOTS) mkdirSync(SCREENSHOTS, { recursive: true });
  [api, browser] = await Promise.all([startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN }), startBrowser()]);
  team = await api.team('workshop');
  const name = MARKUP;
  const source = await team.create('registerSource', { name }, 'source', 'id dataUrl');
  await team.upload(source.dataUrl, [PREFIX, ...DATA].join('\n'));
  const content = `${PREFIX} :Part <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Thing .`;
  const schema = await team.create('registerSchema', { name, documents: [{ content }] }, 'schema');
  const queries = [
    { name, weight: 9, sparql: `# ${MARKUP}\n${PREFIX} SELECT DISTINCT ?name { ?a :name ?name }` },
    ...QUERIES,
  ];
  const workload = await team.create('registerWorkload', { name, queries }, 'workload');
  const ids = { sourceId: source.id, schemaId: schema.id, workloadId: workload.id };
  const search = await team.search({ ...ids, timeLimitSeconds: 1 });
  await team.search({ ...ids, name: 'brief', strategy: 'GSTR', timeLimitSeconds: 0.1 });
  await team.create(
    'explainRecommendation',
    { recommendationId: search.recommendation.id, timeLimitSeconds: 1 },
    'recommendation',
  );
  const viewSet = await team.materialize(search.recommendation.id, name);
  const records = Object.entries({ search, viewSet, source, schema, workload });
  paths = Object.fromEntries(records.map(([kind, { id }]) => [kind, encodeURIComponent(id)]));
  ({ page, faults, origins } = await browser.open(new URL(`/console/searches/${paths.search}/views`, api.url).href, {
    viewport: DESKTOP,
    reducedMotion: 'reduce',
  }));
}, 120_000);

afterEach(() => {
  expect(faults.splice(0)).toEqual([]);
  expect([...origins]).toEqual([new URL(api.url).origin]);
});

afterAll(async () => {
  await browser?.close();
  await api?.close();
});

test('it asks for a token, refuses a wrong one, and then opens the page that was asked for', async () => {
  await signIn('wrong');
  await page.getByRole('alert').getByText('does not accept this token').waitFor();
  expect(await inspect('token')).toEqual([]);
  await signIn(team.token);
  await page.getByRole('img', { name: /^The view/ }).waitFor();
  expect(await page.evaluate(() => JSON.stringify([localStorage, document.cookie, location.href]))).not.toContain(
    team.token,
  );
});

describe('with 200 queries, and markup in every name', () => {
  test.each([
    ['new-search', '/new', 'New search'],
    ['searches', '/searches', 'Searches'],
    ['overview', '/searches/:search', MARKUP],
    ['views', '/searches/:search/views', MARKUP],
    ['queries', '/searches/:search/queries?name=query-150', MARKUP],
    ['budget', '/searches/:search/budget', MARKUP],
    ['sql', '/searches/:search/sql', MARKUP],
    ['compare', '/compare', 'Compare two searches'],
    ['view-sets', '/view-sets', 'View sets'],
    ['try', '/view-sets/:viewSet', MARKUP],
    ['versions', '/view-sets/:viewSet/versions', MARKUP],
    ['connect', '/view-sets/:viewSet/connect', MARKUP],
    ['sources', '/sources', 'Sources'],
    ['new-source', '/sources/new', 'Add a source'],
    ['source', '/sources/:source', MARKUP],
    ['schemas', '/schemas', 'Schemas'],
    ['new-schema', '/schemas/new', 'Add a schema'],
    ['schema', '/schemas/:schema', MARKUP],
    ['workloads', '/workloads', 'Workloads'],
    ['new-workload', '/workloads/new', 'Add a workload'],
    ['workload', '/workloads/:workload', MARKUP],
    ['edit-workload', '/workloads/:workload/edit', `Edit ${MARKUP}`],
    ['wrong-kind', '/sources/:schema', 'Nothing is here'],
    ['no-page', '/nowhere', 'Nothing is here'],
  ])('%s, at %s, is accessible, fits a phone and keeps text as text', async (name, path, title) => {
    await open(path.replace(/:(\w+)/, (_, kind) => paths[kind]));
    await settled(page);
    expect(await page.locator('h1').textContent()).toBe(title);
    expect(await page.getByText('This could not be loaded').count()).toBe(0);
    expect(await page.locator('[onerror], main i').count()).toBe(0);
    expect(await inspect(name)).toEqual([]);
  });

  test('any query is found, and one with markup in its name and its answer is linked and answered', async () => {
    await open(`/searches/${paths.search}`);
    await page.getByRole('region', { name: 'Which query uses' }).getByText('1–10 of 200').waitFor();
    await page.getByLabel('Find a query').fill('ERY-199');
    await page.getByTitle(/^query-199 reads/).waitFor();
    await page.getByLabel('Find a query').fill('<img');
    await page.getByRole('list', { name: 'Queries' }).getByRole('link', { name: '<img' }).click();
    await page.getByRole('heading', { name: MARKUP, level: 2 }).waitFor();
    await open(`/view-sets/${paths.viewSet}`);
    await eventually(() => rowsOf(page, 'Answer')).toEqual([[JSON.stringify(MARKUP)]]);
  });
});

test('the checks notice a fault', async () => {
  await open('/sources');
  await settled(page);
  await page.evaluate(() => {
    const unnamed = document.querySelector('main').appendChild(document.createElement('button'));
    unnamed.style.width = '3000px';
    document.head.appendChild(document.createElement('script')).text = 'globalThis.ran = true';
  });
  expect(await accessibilityFaults(page)).toEqual([expect.stringMatching(/^button-name/)]);
  expect(await overflowOf(page)).toBeGreaterThan(0);
  await eventually(() => faults.splice(0)).toEqual(['script-src-elem: inline']);
});

test('the keyboard alone starts a search, watches its chart grow, and cancels it', async () => {
  await open(`/searches/${paths.search}`);
  await settled(page);
  await page.keyboard.press('Tab');
  expect(await focused()).toBe('Skip to the content');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await tabTo('Rename');
  await page.keyboard.press('Enter');
  await page.locator('[role=dialog] input:focus').waitFor();
  await page.keyboard.press('Escape');
  await eventually(focused).toBe('Rename');
  await tabTo('Run again');
  await page.keyboard.press('Enter');

  await heading(page, 'New search').waitFor();
  await tabTo('More settings');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.type('600');
  await tabTo('More settings');
  await page.keyboard.press('Tab');
  // Unlike COVER, it has no end on this many queries.
  await page.keyboard.type('DFS');
  await tabTo('Find views');
  await page.keyboard.press('Enter');

  const chart = page.getByRole('img', { name: /^The best cost went/ });
  const before = await chart.getAttribute('aria-label');
  await eventually(() => chart.getAttribute('aria-label')).not.toBe(before);
  expect(await inspect('live')).toEqual([]);
  await tabTo('Cancel search');
  await page.keyboard.press('Enter');
  await page.getByText('Cancelled', { exact: true }).waitFor();
  await page.getByRole('heading', { name: /views answer all 200 queries$/ }).waitFor();
}, 120_000);

test('the editor lets the keyboard go on', async () => {
  await open(`/schemas/${paths.schema}`);
  await page.getByRole('textbox', { name: 'SPARQL' }).focus();
  await page.keyboard.press('Tab');
  expect(await focused()).toBe('Show what it adds');
});

test('on a phone the menu leads to every list', async () => {
  await page.setViewportSize(PHONE);
  await button(page, 'Menu').click();
  await link(page, 'Workloads').click();
  await heading(page, 'Workloads').waitFor();
  expect(await link(page, 'Sources').isVisible()).toBe(false);
  await page.setViewportSize(DESKTOP);
});

test('a reader is offered no change, and is asked again once its token is revoked', async () => {
  const reader = await api.member(team.teamId, 'READER');
  await button(page, 'Sign out').click();
  await signIn(reader.token);
  await page.getByText('workshop, as a reader').waitFor();
  await open(`/view-sets/${paths.viewSet}`);
  await heading(page, 'Answer').waitFor();
  expect(await page.getByText(/^(New search|Refresh now)$/).count()).toBe(0);
  await api.mutate('revokeToken', { tokenId: reader.tokenId }, '');
  await page.getByText('Your token is no longer accepted.').waitFor();
});
