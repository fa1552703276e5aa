import { defineConfig } from 'vite';

/** Builds the console. src/api/http/console-route.ts serves it. */
export default defineConfig({
  base: '/console/',
  logLevel: 'warn',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
    // The libraries' "use client" is meant for rendering on a server, which the console does without.
    rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
  },
});
