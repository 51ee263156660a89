/** These cannot be required: they are ES modules, and the first waits for its WebAssembly. */
const ES_MODULES = /^(libxml2-wasm|@faker-js\/faker)\b/;
/** Every start needs these small ES modules, and the bundle loads quicker than files of their own. */
const BUNDLED = /^(p-limit|yocto-queue)$/;
/** Each takes several milliseconds to load, and most runs of a worker use none of them. */
const SLOW_BUILTINS = /^node:(crypto|http|https|zlib)$/;

/** A module that fails while it loads stays broken, so a file descriptor is kept for when all others are in use. */
const REQUIRE_PACKAGE = `
import { createRequire as makeRequire } from 'node:module';
const requirePackage = ((require) => {
  const { openSync, closeSync } = require('node:fs');
  const { devNull } = require('node:os');
  let spare = openSync(devNull);
  return (name) => {
    closeSync(spare);
    try {
      return require(name);
    } finally {
      spare = openSync(devNull);
    }
  };
})(makeRequire(import.meta.url));`;

const onFirstUse = (name, keys) => `
  let loaded;
  for (const key of ${JSON.stringify(keys)}) {
    Object.defineProperty(exports, key, { enumerable: true, get: () => (loaded ??= requirePackage(${name}))[key] });
  }`;

/**
 * An esbuild plugin that leaves packages outside the bundle, and loads each when the module that imports it
 * first runs. In a single-file bundle, a plain external import would move to the top and load at start-up.
 */
export const lazyPackages = {
  name: 'lazy-packages',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind, namespace }) => {
      if (kind === 'entry-point' || BUNDLED.test(path)) return undefined;
      const direct = kind === 'dynamic-import' || namespace === 'package' || path === 'node:module';
      return direct ? { path, external: true } : { path, namespace: 'package' };
    });
    build.onLoad({ filter: /./, namespace: 'package' }, async ({ path }) => {
      const name = JSON.stringify(path);
      if (SLOW_BUILTINS.test(path))
        return { contents: onFirstUse(name, Object.keys(process.getBuiltinModule(path))) };
      if (!ES_MODULES.test(path)) return { contents: `module.exports = requirePackage(${name});` };
      const exported = Object.keys(await import(path)).filter((key) => key !== 'default');
      return { contents: `export const { ${exported.join(', ')} } = await import(${name});` };
    });
    build.initialOptions.banner = {
      js: `${build.initialOptions.banner?.js ?? ''}${REQUIRE_PACKAGE}`,
    };
  },
};
