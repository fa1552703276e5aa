import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ADMIN_TOKEN, startTestApi } from '../support/api.js';
import { bundleForBrowser, startBrowser } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { eventually, openShop } from '../support/shop.js';

const client = await bundleForBrowser(join(ROOT, 'dist/client/index.js'));
const site = createServer(({ url }, response) => {
  const [type, body] = url === '/client.js' ? ['text/javascript', client] : ['text/html', '<title>Shop</title>'];
  response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body);
});
await once(site.listen(0, '127.0.0.1'), 'listening');
const [listed, unlisted] = ['localhost', '127.0.0.1'].map((host) => `http://${host}:${site.address().port}`);

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN, VIEWSMITH_ALLOWED_ORIGINS: listed });
const writer = await api.team('shop');
const shop = await openShop(writer);
await shop.publish('shop');
const { token } = await writer.member(writer.teamId, 'READER');
const browser = await startBrowser();
afterAll(async () => {
  await browser.close();
  site.close();
  await api.close();
});

/** The code of the error, if there is one. */
function connectIn(page, token) {
  const options = JSON.stringify({ url: api.url, viewSet: 'shop', token, startAttempts: 1 });
  return page.evaluate(`import('/client.js').then(({ connect }) => connect(${options}))
    .then((views) => void (globalThis.views = views), ({ code }) => code)`);
}

test('a page of a listed origin follows a view set with a token, and learns why a wrong one fails', async () => {
  const { page } = await browser.open(listed);
  expect(await connectIn(page, 'wrong')).toBe('UNAUTHORIZED');
  expect(await connectIn(page, token)).toBeUndefined();
  await shop.add('Wren');
  await eventually(() => page.evaluate(`views.select('names').map(({ name }) => name.value)`)).toContain('Wren');
  expect(await page.evaluate('views.status().lastError')).toBeNull();
});

test('a page of another origin gets nothing, even with a token', async () => {
  expect(await connectIn((await browser.open(unlisted)).page, token)).toBe('UNREACHABLE');
});

test('GraphiQL opens without a token, and runs with one that is typed in', async () => {
  const { page } = await browser.open(api.url);
  await page.locator('.graphiql-editor-tool').getByText('Bearer').click();
  await page.keyboard.press('End');
  for (const _character of '" }') await page.keyboard.press('ArrowLeft');
  await page.keyboard.insertText(token);
  await page.click('.graphiql-execute-button');
  await eventually(() => page.textContent('.result-window')).toContain('SUCCEEDED');
});
