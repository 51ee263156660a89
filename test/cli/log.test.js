import { Writable } from 'node:stream';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CallLog } from '../../src/cli/log/call-log.js';
import { Logger } from '../../src/cli/log/logger.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => vi.useRealTimers());

function capture(options) {
  const lines = [];
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      lines.push(...chunk.toString().trimEnd().split('\n'));
      done();
    },
  });
  return { lines, stdout, log: new Logger({ stdout, stderr: stdout, ...options }) };
}

const entry = (matched) => ({
  request: { method: 'GET', port: 80, url: '/' },
  reply: { status: matched ? 200 : 404 },
  mock: matched ? 'a' : null,
  durationMs: 1,
  matched,
});

test('past 100 calls a second the rest are summed up, and the next second starts afresh', () => {
  const { lines, log } = capture();
  const { listener } = new CallLog(log);
  for (let n = 0; n < 1000; n++) listener(entry(n < 990), 'added');
  vi.advanceTimersByTime(1000);
  listener(entry(true), 'added');
  log.flush();
  expect(lines).toHaveLength(102);
  expect(lines[100]).toContain('… and 900 more calls (10 unmatched or invalid, 0 failed)');
});

test('at level warn only the calls that went wrong are logged', () => {
  const { lines, log } = capture({ level: 'warn' });
  const { listener } = new CallLog(log);
  listener(entry(true), 'added');
  listener(entry(false), 'added');
  log.info('not shown');
  log.flush();
  expect(lines).toEqual([expect.stringContaining('404 1ms unmatched')]);
});

test('a stalled reader costs a bounded backlog, and is told how much it missed', () => {
  const { lines, log, stdout } = capture();
  stdout.cork();
  for (let n = 0; n < 5000; n++) {
    log.info('x'.repeat(1000));
    log.flush();
  }
  expect(stdout.writableLength).toBeLessThan(1.1 * 1024 * 1024);
  stdout.uncork();
  log.info('back');
  log.flush();
  const kept = lines.length - 2;
  expect(lines.slice(kept)).toEqual([
    `warning: ${5000 - kept} log lines were dropped, because nobody read them`,
    'back',
  ]);
});

test('in JSON, control characters are escaped and the text reads back whole', () => {
  const { lines, log } = capture({ format: 'json' });
  const message = 'a\nb\x1b\x9b\u2028';
  log.error(message);
  log.flush();
  expect(lines).toEqual([expect.stringMatching(/^[ -~]+$/)]);
  expect(JSON.parse(lines[0])).toMatchObject({ level: 'error', message });
});
