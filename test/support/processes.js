import { execFileSync } from 'node:child_process';

/** The ids of the sandbox workers that `parent` has started. */
export function workersOf(parent) {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, ppid, ...args]) => Number(ppid) === parent && args.at(-1)?.endsWith('worker.js'))
    .map(([pid]) => Number(pid));
}

/** An orphan that has ended stays listed, as a zombie, until someone collects it. */
export function isRunning(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' })
      .trim()
      .startsWith('Z');
  } catch {
    return false;
  }
}
