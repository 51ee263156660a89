import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Waits until `check` stops throwing, with room for a loaded machine. */
export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 25 });

/**
 * Starts the built command line, and kills it when the running test ends. `stdout` and `stderr` grow as it
 * writes; `exited` gives its exit code, or the signal that ended it. `wrapper` is a command to run it through.
 */
export function spawnCli(args, { cwd, env, wrapper = [] } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^MOCKWRIGHT_|^(NO|FORCE)_COLOR$/.test(name),
  );
  const [program, ...rest] = [...wrapper, process.execPath, CLI, ...args];
  const child = spawn(program, rest, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  const exited = new Promise((resolve) => child.on('close', (code, signal) => resolve(code ?? signal)));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  const cli = { child, exited, stop, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (cli[name] += text));
  onTestFinished(() => stop('SIGKILL'));
  return cli;
}

/** Runs a command to its end: `{ code, stdout, stderr }`. */
export async function runCli(args, options) {
  const cli = spawnCli(args, options);
  return { code: await cli.exited, stdout: cli.stdout, stderr: cli.stderr };
}

/**
 * Serves on free ports, and resolves when ready. To what `spawnCli` gives it adds `controlUrl`, and `url`:
 * the origin of the first mock.
 */
export async function serveCli(args = [], options = {}) {
  const env = { MOCKWRIGHT_CONTROL_PORT: '0', MOCKWRIGHT_PORT: '0', ...options.env };
  const cli = spawnCli(args, { ...options, env });
  const [, port, controlUrl] = await new Promise((resolve, reject) => {
    const look = () => {
      const ready = /Mockwright is ready with (?:.*? on ports? (\d+))?.*?Control: (http:[^\s"]+)[^]*\n/.exec(
        cli.stdout,
      );
      if (!ready) return;
      cli.child.stdout.off('data', look);
      resolve(ready);
    };
    cli.child.stdout.on('data', look);
    void cli.exited.then((code) => reject(new Error(`mockwright exited with ${code}:\n${cli.stderr}`)));
  });
  return Object.assign(cli, { controlUrl, url: port && controlUrl.replace(/\d+$/, port) });
}
