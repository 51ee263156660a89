import { expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';

const TEXT = '0123456789abcdefghij';
const DAYS = ['Mon, 01', 'Tue, 02', 'Wed, 03'].map((day) => `${day} Jan 2024 00:00:00 GMT`);

async function files() {
  const mock = { bodyFile: 'a.txt', conditional: true };
  const mocks = [
    { ...mock, path: '/file', headers: { 'last-modified': DAYS[1], 'cache-control': 'max-age=5' } },
    { ...mock, path: '/own', headers: { etag: '"mine"' } },
    { ...mock, path: '/packed', compress: 'gzip' },
    { ...mock, path: '/missing', statusCode: 404 },
    { path: '/plain', bodyFile: 'a.txt' },
    { path: '/script', conditional: true, response: 'req => req.query.text' },
    { path: '/turns', conditional: true, responses: [{ body: 'one' }, { body: 'two' }] },
  ];
  return serve(mocks, { root: folderWith({ 'a.txt': TEXT }) });
}

test('ranges are served, also after a dump and reload', async () => {
  const server = await (await files()).restart('yaml');
  for (const [range, ...expected] of [
    ['bytes=0-9', 206, '0123456789', 'bytes 0-9/20'],
    ['bytes=18-', 206, 'ij', 'bytes 18-19/20'],
    ['BYTES=-3', 206, 'hij', 'bytes 17-19/20'],
    ['bytes=-500', 206, TEXT, 'bytes 0-19/20'],
    ['bytes=19-500', 206, 'j', 'bytes 19-19/20'],
    ['bytes=0-1, 1-3,,50-', 206, '0123', 'bytes 0-3/20'],
    ['bytes=20-', 416, '', 'bytes */20'],
    ['bytes=-0', 416, '', 'bytes */20'],
    ['bytes=a-b', 200, TEXT, undefined],
    ['items=0-1', 200, TEXT, undefined],
  ]) {
    const { status, text, headers } = await server.call('/file', { headers: { range } });
    expect([range, status, text, headers['content-range']]).toEqual([range, ...expected]);
    expect(headers).toMatchObject({ 'content-length': String(text.length), 'accept-ranges': 'bytes' });
  }
  const { headers, text } = await server.call('/file', { headers: { range: 'bytes=10-11,0-0' } });
  const boundary = /^multipart\/byteranges; boundary=(.+)/.exec(headers['content-type'])[1];
  const part = (range, bytes) =>
    `--${boundary}\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Range: bytes ${range}/20\r\n\r\n${bytes}\r\n`;
  expect(text).toBe(`${part('10-11', 'ab')}${part('0-0', '0')}--${boundary}--\r\n`);
});

test('preconditions are judged in the order of RFC 9110', async () => {
  const server = await files();
  const { etag } = (await server.call('/file')).headers;
  const range = 'bytes=0-1';
  for (const [headers, status] of [
    [{ 'if-none-match': etag, range }, 304],
    [{ 'if-none-match': `"x", W/${etag}`, 'cache-control': 'no-cache' }, 304],
    [{ 'if-none-match': '*' }, 304],
    [{ 'if-none-match': etag, 'if-modified-since': DAYS[0] }, 304],
    [{ 'if-none-match': '"x"', 'if-modified-since': DAYS[2] }, 200],
    [{ 'if-modified-since': DAYS[1] }, 304],
    [{ 'if-modified-since': DAYS[0] }, 200],
    [{ 'if-match': `"x", ${etag}`, 'if-unmodified-since': DAYS[0] }, 200],
    [{ 'if-match': '*' }, 200],
    [{ 'if-match': `W/${etag}`, 'if-none-match': etag }, 412],
    [{ 'if-unmodified-since': DAYS[0] }, 412],
    [{ 'if-unmodified-since': DAYS[1] }, 200],
    [{ 'if-range': etag, range }, 206],
    [{ 'if-range': DAYS[1], range }, 206],
    [{ 'if-range': DAYS[2], range }, 200],
    [{ 'if-range': '"x"', range }, 200],
  ])
    expect([headers, (await server.call('/file', { headers })).status]).toEqual([headers, status]);
  const unchanged = await server.call('/file', { method: 'HEAD', headers: { 'if-none-match': etag } });
  expect(unchanged).toMatchObject({ status: 304, headers: { etag, 'cache-control': 'max-age=5' } });
  expect(unchanged.headers).not.toHaveProperty('content-type');
  expect((await server.call('/own', { headers: { 'if-none-match': '"mine"' } })).status).toBe(304);
});

test('the tag follows the body, and other replies stay as they are', async () => {
  const server = await files();
  const headers = { range: 'bytes=1-2' };
  const [one, two] = [await server.call('/turns', { headers }), await server.call('/turns', { headers })];
  expect([one.text, two.text]).toEqual(['ne', 'wo']);
  expect(one.headers.etag).not.toBe(two.headers.etag);
  expect((await server.call('/script?text=abcd', { headers })).text).toBe('bc');
  const packed = await server.call('/packed', { headers });
  expect([packed.text, packed.headers['content-encoding']]).toEqual(['12', undefined]);
  expect((await server.call('/packed')).headers).toMatchObject({
    etag: expect.stringMatching(/^W\//),
    'content-encoding': 'gzip',
  });
  const head = await server.call('/file', { method: 'HEAD', headers });
  expect([head.status, head.headers['content-length']]).toEqual([200, '20']);
  for (const [path, method] of [['/plain'], ['/missing'], ['/file', 'POST']])
    expect((await server.call(path, { method, headers })).text).toBe(TEXT);
  expect((await server.call('/plain')).headers).not.toHaveProperty('etag');
  expect(await server.refusal({ proxy: server.url, conditional: true })).toContain(
    'no effect on a proxied response',
  );
});
