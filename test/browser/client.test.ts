import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { startTestApi } from '../support/api.js';
import { bundleForBrowser, startBrowser } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { startFaultProxy } from '../support/fault-proxy.js';
import { eventually, openShop } from '../support/shop.js';

const APPLICATION = `
  import { connect } from '/client.js';
  const views = await connect({ url: '/graphql', viewSet: 'shop', maxRetrySeconds: 0.1 });
  const show = () => {
    document.querySelector('output').textContent = views.select('names').map(({ name }) => name.value).sort().join();
  };
  views.on('version', show);
  show();
  Object.assign(globalThis, { views, connect });`;

const FILES = {
  '/': [
    'text/html',
    '<!doctype html><title>Shop</title><output></output><script type="module" src="/app.js"></script>',
  ],
  '/app.js': ['text/javascript', APPLICATION],
  '/client.js': ['text/javascript', await bundleForBrowser(join(ROOT, 'dist/client/index.js'))],
  '/eval': ['text/html', '<!doctype html><title>Eval</title><script src="/eval.js"></script>'],
  '/eval.js': ['text/javascript', 'try { new Function(""); } catch {}'],
};

const api = await startTestApi();
const shop = await openShop(api);
await shop.publish('shop');
const proxy = await startFaultProxy(api.url);
proxy.faults.other = ({ request, response, pass }) => {
  if (!FILES[request.url]) return pass();
  const [type, body] = FILES[request.url];
  const policy = "default-src 'none'; script-src 'self'; connect-src 'self'";
  return response
    .writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': policy })
    .end(body);
};
const browser = await startBrowser();
afterAll(async () => {
  await browser.close();
  await proxy.close();
  await api.close();
});

test('the policy forbids code generation, and a breach is seen even if it is caught', async () => {
  const { faults } = await browser.open(`${proxy.origin}/eval`);
  await eventually(() => faults).toEqual(['script-src: eval']);
});

test('a page answers, follows a change, outlasts the service, and closes', async () => {
  const { page, faults } = await browser.open(proxy.origin);
  const shown = () => page.textContent('output');
  await eventually(shown).toBe('Mule,Swift');
  await shop.add('Wren');
  await eventually(shown).toBe('Mule,Swift,Wren');

  proxy.goDown();
  await shop.add('Ox');
  await eventually(() => page.evaluate('views.status().state')).toBe('offline');
  expect(await page.evaluate('views.select("count")[0].count.value')).toBe('3');
  proxy.comeBack();
  await eventually(shown).toBe('Mule,Ox,Swift,Wren');
  expect(proxy.requestsFor('snapshot')).toHaveLength(1);

  await page.evaluate('views.close()');
  await eventually(proxy.open).toBe(0);
  expect(faults).toEqual([]);
});

test("a damaged snapshot in the browser's own cache is fetched anew", async () => {
  proxy.faults.snapshot = async ({ response, content }) => {
    delete proxy.faults.snapshot;
    const bytes = await content();
    response.writeHead(200, { 'cache-control': 'max-age=31536000, immutable' }).end(bytes.subarray(0, -1));
  };
  const { page } = await browser.open(proxy.origin);
  await eventually(() => page.textContent('output')).toContain('Swift');
  expect(await page.evaluate('views.status().lastError.code')).toBe('BAD_DOWNLOAD');
  const withCopy = 'connect({ url: "/graphql", viewSet: "shop", copyDir: "views" }).catch((error) => error.code)';
  expect(await page.evaluate(withCopy)).toBe('UNSUPPORTED');
  await page.close();
});
