import { build } from 'esbuild';

/** Bundles the page, with its libraries, into dist/dashboard. The code editor becomes a chunk of its own. */
export function buildDashboard() {
  return build({
    entryPoints: ['main.tsx', 'style.css', 'icon.svg'].map((name) => `src/dashboard/page/${name}`),
    outdir: 'dist/dashboard',
    loader: { '.svg': 'copy' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari17.5'],
    legalComments: 'eof',
  });
}
