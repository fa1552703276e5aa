import axe from 'axe-core';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 360, height: 740 };

/** Drops files and folders from the disk, as the desktop would. */
export async function drop(page, zone, paths) {
  const target = page.getByRole('group', { name: zone });
  await target.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const { x, y, width } = await target.boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: x + width / 2, y: y + 10, data });
  }
}

/** Waits until the page has its heading, and nothing on it is still loading. */
export async function settled(page) {
  await page.waitForFunction(() => document.querySelector('h1') && !document.querySelector('[aria-busy=true]'));
}

export async function accessibilityFaults(page) {
  if (!(await page.evaluate('Boolean(globalThis.axe)'))) await page.evaluate(axe.source);
  // Halfway through a transition, colours are neither here nor there.
  await page.evaluate(() => {
    for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
  });
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

/** How many pixels the page is wider than its window. */
export function overflowOf(page) {
  return page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
}

/** The text of each cell, row by row, without the head. */
export function rowsOf(page, table) {
  const rows = page.getByRole('table', { name: table, exact: true }).locator('tbody tr');
  return rows.evaluateAll((all) => all.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));
}

export function button(scope, name) {
  return scope.getByRole('button', { name, exact: true });
}

export function link(scope, name) {
  return scope.getByRole('link', { name, exact: true });
}

export function heading(scope, name) {
  return scope.getByRole('heading', { name, exact: true });
}
