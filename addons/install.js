// Installs the addons that only Node 20 loads. As dependencies of the package they would be built on every Node,
// because their `engines` have no upper bound.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ADDONS = Object.keys(require('./package.json').optionalDependencies);
const SANDBOX = 'isolated-vm-5';

// Yarn's Plug'n'Play would keep the programs started here from the packages in addons/.
if (process.versions.pnp) delete process.env.NODE_OPTIONS;

// In a process of its own, because `require` remembers what it did not find.
const loads = (name) =>
  spawnSync(process.execPath, ['-e', `require('${name}')`], { cwd: import.meta.dirname }).status === 0;

// On Windows, npm is a batch file, which needs a shell.
const npm = (command, options) => spawnSync(`npm ${command}`, { shell: true, encoding: 'utf8', ...options });

/** npm does not pass on a registry that the project's .npmrc names. */
function registryOfProject() {
  const cwd = process.env.npm_config_local_prefix ?? process.env.INIT_CWD;
  const { status, stdout } = npm('config get registry', { cwd });
  return status === 0 ? { npm_config_registry: stdout.trim() } : {};
}

function install() {
  // These say where and what the outer install installs.
  const outer = /^npm_config_(global|location|workspaces?|allow_scripts|ignore_scripts)$/i;
  const inherited = Object.entries(process.env).filter(([name]) => !outer.test(name));
  npm('ci --ignore-scripts=false --foreground-scripts --no-audit --no-fund', {
    cwd: import.meta.dirname,
    env: { ...Object.fromEntries(inherited), ...registryOfProject() },
    stdio: 'inherit',
  });
}

if (process.versions.node.startsWith('20.') && !ADDONS.every(loads)) {
  install();
  if (!loads(SANDBOX)) {
    console.error(
      'The sandbox for Node 20 was not built, so mocks cannot have scripts. It needs npm, Python, make and a ' +
        `C++ compiler. Install those and run: node "${import.meta.filename}"`,
    );
    // Mocks without scripts still work, so the package's own install goes on.
    if (process.env.npm_lifecycle_event !== 'postinstall') process.exitCode = 1;
  }
}
