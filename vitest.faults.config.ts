import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The suites that kill and restart real processes. Most of their time goes on waiting for a heartbeat to run out. */
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/faults/**/*.test.ts'], exclude: [], testTimeout: 180_000 },
});
