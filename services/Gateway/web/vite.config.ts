import { defineConfig } from 'vitest/config';

const gateway = process.env.INCIPIT_URL ?? 'http://127.0.0.1:8080';

export default defineConfig({
  // The gateway's content security policy allows fonts from its own address only, not from data: addresses.
  build: { assetsInlineLimit: 0, rolldownOptions: { input: ['index.html', 'embed.html'] } },
  server: { proxy: { '/v1': { target: gateway, ws: true }, '/auth': gateway, '/docs': gateway } },
  test: {
    // The browser tests share an archive. A cache of results would change their order from run to run.
    cache: false,
    projects: [
      { test: { name: 'unit', include: ['tests/unit/*.test.ts'] } },
      {
        test: {
          name: 'browser',
          include: ['tests/browser/*.test.ts'],
          globalSetup: 'tests/browser/server.ts',
          fileParallelism: false,
          // These tests listen to sound in real time, which a busy machine can stall.
          retry: 2,
          testTimeout: 180_000,
          hookTimeout: 90_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
