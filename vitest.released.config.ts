import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The suites that run the released code beside the present code. */
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/released/**/*.test.ts'],
    exclude: [],
    globalSetup: ['test/support/global-setup.ts', 'test/released/build-release.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
