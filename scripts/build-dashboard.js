import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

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
  writeFileSync('dist/dashboard/licenses.txt', licencesOf(Object.keys(metafile.inputs)));
}

/** These libraries keep their licence in a file and not in a comment, so bundling would leave it behind. */
function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders]
    .map(
      (folder) =>
        `== ${folder.split('node_modules/').at(-1)} ==\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}`,
    )
    .join('\n');
}
