import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { freePort } from '../bench/process.js';

/**
 * A redis-server on a free loopback port. It saves only when told to, so `kill` and `start` bring it back
 * empty, or with its last snapshot. Call `close` afterwards.
 */
export async function startRedis({ password, args = [] } = {}) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-redis-'));
  const settings = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', folder, ...args];
  let child;
  let exited;
  const redis = {
    port,
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`,
    async start() {
      child = spawn('redis-server', password ? [...settings, '--requirepass', password] : settings);
      exited = once(child, 'exit');
      let output = '';
      await new Promise((resolve, reject) => {
        child.stdout.on('data', (text) => /ready to accept/i.test((output += text)) && resolve());
        exited.then(() => reject(new Error(`redis-server ended:\n${output}`)), reject);
      });
    },
    signal: (signal) => child.kill(signal),
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
    async command(...words) {
      const client = new Redis({ host: '127.0.0.1', port, password, retryStrategy: null });
      try {
        return await client.call(...words);
      } finally {
        client.disconnect();
      }
    },
    async close() {
      await redis.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await redis.start();
  return redis;
}
