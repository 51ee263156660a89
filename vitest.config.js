import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // Workers and the command line run from dist/, so it must be current before any test starts.
    globalSetup: 'test/support/build-first.js',
    // Tests mostly wait for sockets and child processes, so no core is held back for the runner.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...shared,
          name: 'unit',
          include: ['test/**/*.test.{js,ts}'],
          exclude: ['test/e2e/**', '**/node_modules/**'],
          // Loading the source anew for each file would take longer than its tests.
          isolate: false,
          unstubEnvs: true,
        },
      },
      { test: { ...shared, name: 'e2e', include: ['test/e2e/**/*.test.{js,ts}'], fileParallelism: false } },
    ],
  },
});
