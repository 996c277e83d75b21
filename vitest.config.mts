import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Generous, as these only stop a hang. No test passes or fails on speed.
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/live/**'], isolate: false },
      },
      { extends: true, test: { name: 'apache', include: ['test/live/*.test.ts'] } },
    ],
  },
});
