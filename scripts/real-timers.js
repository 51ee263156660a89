const BANNER = `
const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, performance, Date } = globalThis;
const realPromisedTimers = { ...process.getBuiltinModule('node:timers/promises') };`;

/**
 * An esbuild plugin that makes a bundle keep the timers and clocks that were there when it was imported.
 * The library runs inside users' tests, where a faked timer would never fire.
 */
export const realTimers = {
  name: 'real-timers',
  setup(build) {
    build.onResolve({ filter: /^node:timers\/promises$/ }, ({ path }) => ({ path, namespace: 'timers' }));
    build.onLoad({ filter: /./, namespace: 'timers' }, () => ({
      contents: 'module.exports = realPromisedTimers;',
    }));
    build.initialOptions.banner = { js: (build.initialOptions.banner?.js ?? '') + BANNER };
  },
};
