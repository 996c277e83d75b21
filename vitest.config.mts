import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Generous, as these only stop a hang. No test passes or fails on speed.
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/live/**', 'test/browser/**'],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'apache', include: ['test/live/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
          expect: { poll: { timeout: Number(process.env.PATIENCE_MS ?? 90_000), interval: 100 } },
        },
      },
    ],
  },
});
