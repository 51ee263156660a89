#!/usr/bin/env node
// The `bin`. A worker takes about as long to start as the command takes to load, so the two go side by side.
import { endUnusedEarlyWorker, spawnEarlyWorker } from '../sandbox/pool/spawn-worker.js';
import { mayNeedWorker } from './may-need-worker.js';

try {
  if (mayNeedWorker(process.argv.slice(2))) spawnEarlyWorker();
} catch {
  // The command reports a file that cannot be read, or a worker that cannot start.
}
await import(new URL('command.js', import.meta.url).href).finally(endUnusedEarlyWorker);
