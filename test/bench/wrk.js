import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Loads a loopback port for a fixed time over 32 connections. */
export async function wrk(port, { method, path, mocks, type, body, traced = false }, seconds) {
  const script = join(import.meta.dirname, 'requests.lua');
  const options = [
    '-t1',
    '-c32',
    `-d${seconds}s`,
    '--timeout',
    '20s',
    '-s',
    script,
    `http://127.0.0.1:${port}`,
  ];
  const { stdout } = await promisify(execFile)('wrk', [
    ...options,
    '--',
    method,
    path,
    String(mocks),
    String(traced),
    ...(body ? [type, body] : []),
  ]);
  const result = JSON.parse(stdout.split('RESULT ')[1]);
  return { ...result, rate: result.requests / result.seconds };
}
