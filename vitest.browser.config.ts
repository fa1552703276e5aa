import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The suites that need Chromium, on the PATH or where VIEWSMITH_CHROMIUM says. */
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/browser/**/*.test.ts'], exclude: [] },
});
