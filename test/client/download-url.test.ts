import { expect, test } from 'vitest';
import { downloadUrl } from '../../src/client/live/download-url.js';

test.each([
  ['http://a.example/graphql', undefined, 'http://a.example/v/1', 'http://a.example/v/1'],
  ['http://a.example/graphql', undefined, 'http://b.example/v/1', 'http://b.example/v/1'],
  ['http://127.0.0.1:1/graphql', undefined, 'http://127.0.0.1:2/v/1', 'http://127.0.0.1:2/v/1'],
  ['https://a.example/graphql', undefined, 'http://a.example/v/1', 'https://a.example/v/1'],
  ['https://a.example:8443/views/graphql', undefined, 'http://127.0.0.1:4000/v/1', 'https://a.example:8443/views/v/1'],
  ['http://a.example/graphql', undefined, 'http://localhost//b.example/1', 'http://a.example//b.example/1'],
  ['http://a.example/graphql', 'https://cdn.example', 'http://a.example/v/1?x', 'https://cdn.example/v/1?x'],
  ['http://a.example/graphql', 'https://cdn.example/shop/', '/v/1', 'https://cdn.example/shop/v/1'],
])('a client of %s, with downloadFrom %s, fetches %s at %s', (url, mirror, announced, expected) => {
  expect(downloadUrl(announced, { url: new URL(url), downloadFrom: mirror && new URL(mirror) }).href).toBe(expected);
});
