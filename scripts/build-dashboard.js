import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

/** Bundles the page, with its libraries, into dist/dashboard. The code editor becomes a chunk of its own. */
export async function buildDashboard() {
  const { metafile } = await build({
    entryPoints: ['main.tsx', 'style.css', 'icon.svg'].map((name) => `src/dashboard/page/${name}`),
    outdir: 'dist/dashboard',
    loader: { '.svg': 'copy' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    legalComments: 'eof',
    banner: { js: '/*! The licences of the bundled libraries are in licenses.txt. */' },
    metafile: true,
  });
  writeFileSync('dist/dashboard/licenses.txt', licencesOf(metafile));
}
