import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/service/settings.js';
import { SourceAdapters } from '../../src/service/sources/adapters.js';
import { sourceGuard } from '../../src/service/sources/guard.js';

test('the adapters of the thousand endpoints used last are kept, and no more', async () => {
  const settings = { kind: 'SPARQL' };
  // An adapter connects only when it is read.
  const secrets = { read: async (_pool, id) => ({ settings, url: `http://127.0.0.1/${id}` }) };
  const adapters = new SourceAdapters(null, secrets, sourceGuard(DEFAULT_SETTINGS, 'postgres://127.0.0.1/own'));
  const adapterOf = (id) => adapters.plain({ id: `${id}`, settings });
  const made = [];
  for (let id = 0; id < 1_000; id++) made.push(await adapterOf(id));
  expect(await adapterOf(0)).toBe(made[0]);
  await adapterOf(1_000);
  expect(await adapterOf(0)).toBe(made[0]);
  expect(await adapterOf(2)).toBe(made[2]);
  expect(await adapterOf(1)).not.toBe(made[1]);
});
