import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The suites that need outside data (which VIEWSMITH_CORPUS locates), psql, Virtuoso or the package registry. */
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/corpus/**/*.test.ts'],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
