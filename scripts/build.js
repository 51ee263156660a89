// Bundles the entry points into dist/. Packages stay external, except in code that runs inside the isolate.
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { buildDashboard } from './build-dashboard.js';
import { prebuildValidator } from './prebuild-validator.js';

rmSync('dist', { recursive: true, force: true });

const node = build({
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/engine/worker/main.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  plugins: [prebuildValidator],
});

const isolate = build({
  entryPoints: globSync('src/**/*.isolate.ts').map((path) => ({
    in: path,
    out: basename(path, '.isolate.ts'),
  })),
  outdir: 'dist/isolate',
  bundle: true,
  platform: 'neutral',
  mainFields: ['module', 'main'],
  format: 'cjs',
  target: 'es2022',
});

await Promise.all([node, isolate, buildDashboard()]);
