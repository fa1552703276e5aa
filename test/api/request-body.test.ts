import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { readBody } from '../../src/http/read-body.js';

const LIMITS = { maxBytes: 100, maxSilenceSeconds: 60 };

let request: PassThrough;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  request = Object.assign(new PassThrough(), { headers: {} });
});
afterEach(() => vi.useRealTimers());

test('a client that falls silent is cut off', async () => {
  const body = text(readBody(request, LIMITS));
  vi.advanceTimersByTime(60_000);
  await expect(body).rejects.toThrow();
  expect(request.destroyed).toBe(true);
});

test('the time that the reader takes is not held against the client', async () => {
  const chunks = readBody(request, LIMITS)[Symbol.asyncIterator]();
  request.write('first');
  await chunks.next();
  vi.advanceTimersByTime(600_000);
  request.end('second');
  expect(String((await chunks.next()).value)).toBe('second');
});
