import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const cwd = import.meta.dirname;

/** The path of a file in one of the packages. They are installed on first need. */
export function toolFile(path) {
  if (!existsSync(join(cwd, 'node_modules')))
    execFileSync('npm', ['install', '--ignore-scripts', '--no-package-lock'], { cwd, stdio: 'inherit' });
  return join(cwd, 'node_modules', path);
}

export const requireTool = (name) => createRequire(toolFile('any.js'))(name);
