import { spawn } from 'node:child_process';

/**
 * Asks Linux not to let this process interrupt another when it wakes; its share of the processor stays the same.
 * With every core busy, a worker that gets jobs would otherwise push aside the process that has the sockets.
 * Node has no call for it. Where `chrt` is missing or refused, nothing changes.
 */
export function scheduleAsBatch(pid: number | undefined): void {
  if (process.platform !== 'linux' || pid === undefined) return;
  try {
    spawn('/usr/bin/chrt', ['-b', '-p', '0', String(pid)], { stdio: 'ignore', env: {} }).on(
      'error',
      () => undefined,
    );
  } catch {
    // Node throws some failures, such as a lack of memory, and emits the others.
  }
}
