import { build } from 'esbuild';

/** Imports a TypeScript module of src/ into a build script. */
export async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    // A data: URL has no folder from which to find packages.
    define: { 'import.meta.url': JSON.stringify(import.meta.url) },
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
