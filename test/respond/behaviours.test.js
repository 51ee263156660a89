import { describe, expect, test, vi } from 'vitest';
import { SILENT_LOG } from '../../src/base/log.js';
import { send, serve } from '../support/server.js';
import { envelope, get, PATIENT, rawCall, STARTS } from './sockets.js';

const chaotic = (chaos, body = '0123456789') => ({ path: `/${chaos.kind ?? chaos}`, chaos, body });
const bodyOf = ({ text }) => text.slice(text.indexOf('\r\n\r\n') + 4);

/** `print` shows that a call has arrived, which the journal does only once it is answered. */
function printing() {
  const printed = [];
  const info = (line) => {
    if (line.endsWith('received:')) printed.push(line);
    else if (line.startsWith('  |')) printed.push(`${printed.pop()}\n${line}`);
  };
  return { printed, log: { ...SILENT_LOG, info } };
}

describe.each(STARTS)('%s', (_, start) => {
  test('a delay holds the response back', async () => {
    const server = await start([
      { path: '/fixed', delay: '80ms' },
      { path: '/range', delay: { min: 80, max: '0.1s' } },
    ]);
    await Promise.all([server.call('/fixed'), server.call('/range')]);
    expect((await server.calls()).map(({ durationMs }) => durationMs > 70)).toEqual([true, true]);
  });

  test('a share of the calls gets a server error', async () => {
    const server = await start(chaotic({ kind: 'error', share: 0.25, statusCode: [500, 503] }), { seed: 1 });
    const statuses = [];
    while (statuses.length < 200) statuses.push((await server.call('/error')).status);
    expect(new Set(statuses)).toEqual(new Set([200, 500, 503]));
    const failed = statuses.filter((status) => status !== 200).length;
    expect(Math.abs(failed - 50)).toBeLessThan(25);
    expect((await server.calls({ limit: 200 })).filter(({ chaos }) => chaos === 'error')).toHaveLength(
      failed,
    );
  });

  test('an error can keep the body, and is a Fault for SOAP', async () => {
    const server = await start([
      chaotic({ kind: 'error', statusCode: 503, keepBody: true }),
      { path: '/ws', soap: true, chaos: 'error' },
    ]);
    expect(await server.call('/error')).toMatchObject({ status: 503, text: '0123456789' });
    expect((await server.call('/ws', { body: envelope('<a/>') })).text).toContain('Fault');
  });

  test('chaos breaks the connection in the way that it names', async () => {
    const server = await start(
      ['reset', 'empty', 'malformed', 'truncate', { kind: 'raw', base64: '/wBoaQ==' }].map((chaos) =>
        chaotic(chaos),
      ),
    );
    expect(await rawCall(server.port, get('/reset'))).toMatchObject({ text: '', error: 'ECONNRESET' });
    expect(await rawCall(server.port, get('/empty'))).toEqual({ text: '', closedByServer: true });
    await expect(server.call('/malformed')).rejects.toThrow(/Parse Error/);
    expect((await rawCall(server.port, get('/truncate'))).text).toMatch(
      /content-length: 10\r\n.*\r\n01234$/s,
    );
    expect((await rawCall(server.port, get('/raw'))).text).toBe('\xff\0hi');
    expect((await server.calls()).map(({ chaos, response }) => `${chaos} ${response.status}`).join()).toBe(
      'reset 0,empty 0,malformed 0,truncate 0,raw 0',
    );
  });

  test('a drip sends the body in pieces', async () => {
    const server = await start([
      chaotic({ kind: 'drip', every: '1h' }),
      { path: '/over', chaos: { kind: 'drip', bytes: 3, over: 80 }, body: '0123456789' },
    ]);
    const began = await rawCall(server.port, get('/drip'), (text) => text.includes('\r\n\r\n'));
    expect([began.text.includes('content-length: 10'), bodyOf(began)]).toEqual([true, '']);
    const before = performance.now();
    expect((await server.call('/over')).text).toBe('0123456789');
    expect(performance.now() - before).toBeGreaterThan(70);
  });

  test('connection options change the framing', async () => {
    const options = {
      chunks: { chunkSize: 4, close: true },
      unsized: { contentLength: false },
      lying: { contentLength: 99, header: 'keep-alive', closeDelay: 20 },
      silent: { header: 'none', close: true },
    };
    const server = await start(
      Object.entries(options).map(([name, connection]) => ({
        path: `/${name}`,
        connection,
        headers: { a: ['1', '2'] },
        body: '012345',
      })),
    );
    const [chunks, unsized, lying, silent] = await Promise.all(
      Object.keys(options).map((name) => rawCall(server.port, get(`/${name}`))),
    );
    expect(bodyOf(chunks)).toBe('4\r\n0123\r\n2\r\n45\r\n0\r\n\r\n');
    expect(unsized.text).not.toMatch(/content-length|transfer-encoding/i);
    expect(bodyOf(unsized)).toBe('012345');
    expect(lying.text).toMatch(/connection: keep-alive.*content-length: 99/s);
    expect(silent.text).not.toMatch(/connection/i);
    expect(silent.text).toContain('a: 1\r\na: 2\r\n');
  });

  test('print logs a request with its control characters made harmless', async () => {
    const { printed, log } = printing();
    const server = await start(
      [
        { name: 'all', path: '/all', print: true },
        { name: 'one', path: '/one', print: ['body'] },
      ],
      { log },
    );
    await server.call('/all?a=1', { body: 'x\x1b[2J\ny', headers: { A: 'b' } });
    await server.call('/one', { body: Buffer.from([0xff]) });
    expect(printed[0]).toMatch(/\| POST \/all\?a=1 HTTP\/1\.1\n.*\| A: b\n.*\| x\\u001b\[2J\n {2}\| y$/s);
    expect(printed[1]).toMatch(/^mock "one" received:[\s|]+\(1 bytes that are not text\)$/);
  });
});

test('a reset works under TLS', async () => {
  const server = await serve();
  // Node's client reports a plain close where a reset arrives together with the session tickets.
  const { port } = await server.add({ port: 0, https: true, chaos: 'reset', delay: '200ms' });
  await expect(send(`https://127.0.0.1:${port}/`, { rejectUnauthorized: false })).rejects.toThrow(
    'read ECONNRESET',
  );
});

test('a wait ends when the client leaves, and the call is still recorded', async () => {
  const { printed, log } = printing();
  const server = await serve({ delay: '1h', print: true }, { log });
  const leaving = new AbortController();
  const call = server.call('/', { signal: leaving.signal }).catch(({ name }) => name);
  await vi.waitUntil(() => printed.length, PATIENT);
  leaving.abort();
  expect(await call).toBe('AbortError');
  await expect
    .poll(async () => (await server.calls())[0]?.errors, PATIENT)
    .toEqual(['the client left before the response']);
});

test('waits end when the server stops', async () => {
  const { printed, log } = printing();
  const mocks = [
    { path: '/delay', delay: '1h', body: 'late' },
    chaotic({ kind: 'drip', every: '1h' }, 'slow'),
    chaotic('hang'),
  ];
  const server = await serve(
    mocks.map((mock) => ({ ...mock, print: true })),
    { log },
  );
  const calls = mocks.map(({ path }) =>
    server.call(path).then(
      ({ text }) => text,
      ({ code }) => code,
    ),
  );
  await vi.waitUntil(() => printed.length === 3, PATIENT);
  await server.close();
  expect(await Promise.all(calls)).toEqual(['late', 'slow', 'ECONNRESET']);
});
