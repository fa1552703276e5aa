// Retakes the README's picture of the example, as `npm start` shows it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { startBrowser } from '../test/support/browser.js';

const PICTURE = 'docs/figures/console.png';

async function consoleUrl(output: NodeJS.ReadableStream): Promise<string> {
  for await (const line of createInterface(output)) {
    const url = /^The console is at (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error('The service ended before it was ready.');
}

const browser = await startBrowser();
const dataDir = mkdtempSync(join(tmpdir(), 'viewsmith-screenshot-'));
const command = ['dist/cli/main.js', 'serve', '--demo', '--port', '0', '--data-dir', dataDir];
// Without the caller's settings, it can reach no database but its own.
const service = spawn(process.execPath, command, {
  env: { PATH: process.env.PATH },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const ended = once(service, 'exit');
try {
  const { page } = await browser.open(await consoleUrl(service.stdout), { viewport: { width: 1200, height: 720 } });
  await page.getByRole('link', { name: 'Try a query' }).waitFor();
  await page.screenshot({ path: PICTURE });
  console.log(`Wrote ${PICTURE}`);
} finally {
  service.kill();
  await Promise.all([ended, browser.close()]);
  rmSync(dataDir, { recursive: true });
}
