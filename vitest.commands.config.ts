import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The command line, run as real processes. Starting so many would make `npm test` a third longer. */
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/cli/**/*.test.ts'], exclude: [] },
});
