import { Worker } from 'node:worker_threads';

// A thread of its own, because the worker's main thread may be stuck in the very code that must be stopped.
const GUARD = `
const { parent, memoryCapBytes } = require('node:worker_threads').workerData;
const serverIsGone = () => {
  try {
    process.kill(parent, 0);
    return process.ppid !== parent;
  } catch {
    return true;
  }
};
setInterval(() => {
  if (serverIsGone() || process.memoryUsage.rss() > memoryCapBytes) process.kill(process.pid, 'SIGKILL');
}, 100);
`;

/** Ends this worker when the server is gone, or when memory that the isolate does not count runs away. */
export function startGuardThread(memoryCapBytes: number): void {
  const workerData = { parent: process.ppid, memoryCapBytes };
  // With streams of its own, the thread leaves this process's standard output in blocking mode.
  new Worker(GUARD, { eval: true, workerData, stdout: true, stderr: true }).unref();
}
