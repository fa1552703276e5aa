import { expect, test } from 'vitest';
import { createTestDatabase, queryOnce } from '../support/database.js';

test('the server speaks UTF-8, listens on loopback alone and wants its password', async () => {
  const { url, drop } = await createTestDatabase();
  expect(await queryOnce(url, 'SHOW server_encoding')).toEqual([{ server_encoding: 'UTF8' }]);
  expect(await queryOnce(url, 'SHOW listen_addresses')).toEqual([{ listen_addresses: '127.0.0.1' }]);
  await expect(queryOnce(url.replace(/:\w+@/, ':wrong@'), 'SELECT 1')).rejects.toThrow(/password/);
  await drop();
});
