import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 60_000, hookTimeout: 60_000 };
// Loading the source anew for each file would take longer than its tests.
const inProcess = { ...shared, isolate: false, unstubEnvs: true };

export default defineConfig({
  test: {
    // Workers and the command line run from dist/, so it must be current before any test starts.
    globalSetup: 'test/support/build-first.js',
    // Tests mostly wait for sockets and child processes, so no core is held back for the runner.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...inProcess,
          name: 'unit',
          include: ['test/**/*.test.{js,ts}'],
          exclude: ['test/e2e/**', '**/node_modules/**'],
        },
      },
      {
        test: {
          ...inProcess,
          name: 'fast-paths-off',
          include: [
            'test/{engine,respond,sandbox,server,soap,xml}/**/*.test.js',
            'test/config/{dump,file-schema,load-paths,load-text}.test.js',
            'test/match/java-patterns.test.js',
          ],
          env: {
            MOCKWRIGHT_FAST_PATHS_OFF:
              'quick-http,run-ahead,job-batches,quick-xml,quick-yaml,known-ranges,script-shapes',
          },
        },
      },
      { test: { ...shared, name: 'e2e', include: ['test/e2e/**/*.test.{js,ts}'], fileParallelism: false } },
    ],
  },
});
