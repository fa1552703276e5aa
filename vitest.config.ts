import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without the alias graphql loads twice, and its instanceof checks fail.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/corpus/**', 'test/browser/**', 'test/cli/**', 'test/faults/**', 'test/released/**'],
    globalSetup: ['test/support/global-setup.ts'],
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
