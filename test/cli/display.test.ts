import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Progress } from '../../src/cli/display/progress.js';
import { formatBytes, formatNumber, formatShare } from '../../src/cli/display/quantities.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv('TERM', 'xterm');
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

async function writesOfSixSecondStep(stream) {
  const writes = [];
  await new Progress({ ...stream, write: (text) => writes.push(text) }).step('Loading', async (show) => {
    show('a long name with \x1b[2J in it');
    vi.advanceTimersByTime(6000);
    show('done');
  });
  expect(vi.getTimerCount()).toBe(0);
  return writes;
}

test('a terminal gets one line, redrawn within its width', async () => {
  const frames = (await writesOfSixSecondStep({ isTTY: true, columns: 30 })).map((text) => text.split('\r\x1b[K')[1]);
  expect(frames.pop()).toBe('✓ Loading (6.0 s): done\n');
  expect(frames.at(-1)).toMatch(/^. Loading \(6\.0 s\): a long na…$/);
});

test('a log gets a plain line now and then, with control characters spelt out', async () => {
  expect(await writesOfSixSecondStep({})).toEqual([
    'Loading (5.0 s): a long name with \\u001B[2J in it …\n',
    'Loading (6.0 s): done\n',
  ]);
});

test('quantities stay short, and never overstate a reduction', () => {
  expect([0, 0.004, 2.345, '5000000000', 1e300].map(formatNumber)).toEqual([
    '0',
    '4.00e-3',
    '2.35',
    '5,000,000,000',
    '1.00e300',
  ]);
  expect([0, 999, 999_999, '8589934592'].map(formatBytes)).toEqual(['0 B', '999 B', '1 MB', '8.59 GB']);
  expect([0.5, 0.99999].map(formatShare)).toEqual(['50.0%', 'over 99.9%']);
});
