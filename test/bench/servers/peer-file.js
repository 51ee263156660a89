import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';

const peers = join(import.meta.dirname, '../peers');

/** A file of a peer's package. The peers are installed on first need. */
export function peerFile(pattern) {
  const cwd = join(peers, 'node_modules');
  if (globSync(pattern, { cwd }).length === 0)
    execFileSync('npm', ['install', '--ignore-scripts', '--no-package-lock'], {
      cwd: peers,
      stdio: 'inherit',
    });
  const [file] = globSync(pattern, { cwd, absolute: true });
  if (!file) throw new Error(`${pattern} is not in ${cwd}`);
  return file;
}
