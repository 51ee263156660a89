import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const script = join(import.meta.dirname, 'requests.lua');
/** Each run goes on from the ids of the one before. */
let firstId = 0;

/** Loads a loopback port for a fixed time over 32 connections. */
export async function wrk(
  port,
  { method, path, mocks, headers = {}, body = '', traced = false, tls },
  seconds,
) {
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${port}`;
  const options = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '20s', '-s', script, url];
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  const request = [method, path, mocks, firstId, traced, body, ...lines].map(String);
  const { stdout } = await promisify(execFile)('wrk', [...options, '--', ...request]);
  const result = JSON.parse(stdout.split('RESULT ')[1]);
  firstId = (firstId + result.requests + 100) % 900_000_000;
  return { ...result, rate: result.requests / result.seconds };
}
