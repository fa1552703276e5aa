import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome'];

/** They keep Chromium from calling anywhere on its own account. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findChromium() {
  const { VIEWSMITH_CHROMIUM: chosen, PATH = '' } = process.env;
  const onPath = PROGRAMS.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = (chosen ? [chosen] : onPath).find(isProgram);
  if (found) return found;
  throw new Error(`${chosen ?? 'Chromium'} was not found. Install it, or set VIEWSMITH_CHROMIUM to its path.`);
}

/** Headless Chromium. */
export async function startBrowser() {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  return {
    /**
     * A page with a profile of its own. `faults` gathers its uncaught errors and its breaches of security policy,
     * and `origins` where its requests went.
     */
    async open(url, options = {}) {
      const page = await browser.newPage(options);
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      await page.exposeFunction('noteFault', (fault) => faults.push(fault));
      await page.addInitScript(() =>
        addEventListener('securitypolicyviolation', (event) =>
          globalThis.noteFault(`${event.violatedDirective}: ${event.blockedURI}`),
        ),
      );
      const origins = new Set();
      page.on('request', (request) => origins.add(new URL(request.url()).origin));
      await page.goto(url);
      return { page, faults, origins };
    },
    close: () => browser.close(),
  };
}

/** One ES module. An import of a Node module fails it. */
export async function bundleForBrowser(entry) {
  const settings = { bundle: true, platform: 'browser', format: 'esm', write: false };
  return (await build({ entryPoints: [entry], ...settings })).outputFiles[0].text;
}
