// Bundles the entry points into dist/. Packages stay external, except in code that runs inside the isolate.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { buildDashboard } from './build-dashboard.js';
import { generateSchemas } from './generate-schemas.js';
import { lazyPackages } from './lazy-packages.js';
import { licencesOf } from './licences.js';
import { prebuildValidator } from './prebuild-validator.js';
import { realTimers } from './real-timers.js';

rmSync('dist', { recursive: true, force: true });
generateSchemas();

// This drops the comments too. One character beyond ASCII would make Node decode and parse a bundle as UTF-16.
const quickToParse = { minifyWhitespace: true, lineLimit: 200 };

// One file each: Node takes about 2 ms to load a module, and start-up would need a hundred chunks.
const node = build({
  entryPoints: {
    index: 'src/index.ts',
    cli: 'src/cli/launcher.ts',
    command: 'src/cli/main.ts',
    'recording-thread': 'src/recording/thread-main.ts',
    'text-process': 'src/server/text-process.ts',
    worker: 'src/engine/workers/main.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  ...quickToParse,
  plugins: [prebuildValidator, realTimers, lazyPackages],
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
  // velocityjs logs with it, and its main file needs Node.
  alias: { debug: 'debug/src/browser.js' },
  format: 'cjs',
  target: 'es2022',
  ...quickToParse,
  metafile: true,
}).then(({ metafile }) => writeFileSync('dist/isolate/licenses.txt', licencesOf(metafile)));

await Promise.all([node, isolate, buildDashboard()]);
copyFileSync('src/index.cjs', 'dist/index.cjs');
