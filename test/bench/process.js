import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function probe(port) {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  socket.destroy();
}

/**
 * Starts `server` for one set of mocks, runs `measure` against it, and stops it whatever happens.
 * `journal` makes a peer keep its calls; `flags` and `env` are added to the command.
 */
export async function withServer(server, mocks, measure, { journal = false, flags = [], env } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-bench-'));
  const ports = { port: await freePort(), secondPort: await freePort(), controlPort: await freePort() };
  const [command, ...args] = server.command({ ...ports, folder, mocks, journal });
  const launchedAt = performance.now();
  const child = spawn(command, [...args, ...flags], {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  child.stdout.resume();
  const exited = once(child, 'exit');
  // An uncaught error, such as a reset on an upload that has had its answer, ends this process with no `finally`.
  const abandon = () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  process.once('exit', abandon);
  /** Repeats `attempt` until it no longer throws, and gives the milliseconds since launch. */
  const until = async (attempt, pauseMs = 10) => {
    for (;;) {
      try {
        // A refused fetch costs milliseconds of the cores that the server is starting on.
        await probe(ports.port);
        await attempt();
        return performance.now() - launchedAt;
      } catch (error) {
        if (child.exitCode !== null || performance.now() - launchedAt > 180_000) throw error;
        await setTimeout(pauseMs);
      }
    }
  };
  try {
    const { pid } = child;
    return await measure({ ...ports, folder, pid, until, memoryMb: (field) => memoryMb(pid, field) });
  } finally {
    child.kill('SIGKILL');
    await exited;
    process.off('exit', abandon);
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Resident memory of a process and its children; `VmHWM` gives each one's peak instead. Linux only. */
function memoryMb(pid, field = 'VmRSS') {
  const own =
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) /
    1024;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return children.reduce((sum, child) => sum + memoryMb(child, field), own);
}
