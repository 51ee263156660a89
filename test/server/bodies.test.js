import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';

const echo = { response: 'req => req.text' };

/** Writes the pieces as separate packets, and gives all that the server sends until it closes. */
async function raw(port, ...pieces) {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  const received = socket.toArray();
  for (const piece of pieces) {
    socket.write(piece);
    await setTimeout(20);
  }
  return Buffer.concat(await received).toString();
}

describe('decoding', () => {
  const declared = (charset) => `<?xml version="1.0" encoding="${charset}"?><a>żółć</a>`;

  test.each([
    ['Content-Type', iconv.encode('<a>żółć</a>', 'iso-8859-2'), 'text/xml; charset="ISO-8859-2"'],
    ['the XML declaration', iconv.encode(declared('windows-1250'), 'windows-1250'), 'text/xml'],
    [
      'a byte-order mark',
      iconv.encode('<a>żółć</a>', 'utf-16be', { addBOM: true }),
      'text/xml; charset=utf-8',
    ],
    ['UTF-16 with no mark', iconv.encode(declared('UTF-16'), 'utf-16le'), 'text/xml'],
    ['a declaration that is wrong about UTF-16', Buffer.from(declared('utf-16')), 'text/xml'],
  ])('takes the charset from %s', async (_source, body, type) => {
    const server = await serve({ response: 'req => req.xml.text()' });
    expect((await server.call('/', { body, headers: { 'content-type': type } })).text).toBe('żółć');
    const [{ request }] = await server.calls();
    expect(request.body).toContain('żółć');
    expect(
      request.bodyBase64 ? Buffer.from(request.bodyBase64, 'base64') : Buffer.from(request.body),
    ).toEqual(body);
  });

  test('keeps a character that is split across packets whole', async () => {
    const server = await serve(echo);
    const bytes = Buffer.from('😊');
    const head = 'POST / HTTP/1.1\r\nConnection: close\r\nContent-Length: 4\r\n\r\n';
    expect(await raw(server.port, head, bytes.subarray(0, 2), bytes.subarray(2))).toMatch(/\r\n\r\n😊$/u);
  });

  test.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
    ['gzip, BR', (text) => brotliCompressSync(gzipSync(text))],
  ])('matches on a %s body once decoded, and caps its size', async (encoding, compress) => {
    const server = await serve({ match: { json: { a: 1 } }, ...echo }, { limits: { bodyBytes: 10_000 } });
    const post = (body) => server.call('/', { body, headers: { 'content-encoding': encoding } });
    expect((await post(compress('{"a":1}'))).text).toBe('{"a":1}');
    expect(await post(compress(' '.repeat(1e6)))).toMatchObject({
      status: 413,
      text: expect.stringContaining('decompressed'),
    });
    expect((await post('\xff not compressed')).status).toBe(400);
  });
});

describe('limits', () => {
  test.each([{}, { 'transfer-encoding': 'chunked' }])(
    'a large body is a recorded 413 (%j)',
    async (headers) => {
      const server = await serve(echo, { limits: { bodyBytes: 1000 } });
      expect((await server.call('/', { body: 'x'.repeat(1000), headers })).status).toBe(200);
      const refused = await server.call('/', {
        body: 'x'.repeat(3e6),
        headers: { ...headers, connection: 'keep-alive' },
      });
      expect([refused.status, refused.json.detail]).toEqual([
        413,
        expect.stringContaining('--max-body-size'),
      ]);
      expect(await server.calls({ status: 413 })).toHaveLength(1);
    },
  );

  test('deep JSON and XML are refused, and what only looks deep is not', async () => {
    const server = await serve({ body: 'ok' }, { limits: { depth: 10 } });
    const status = async (body, type = 'text/xml') =>
      (await server.call('/', { body, headers: { 'content-type': type } })).status;
    const nested = (open, close, depth) => open.repeat(depth) + close.repeat(depth);
    expect([await status(nested('[', ']', 10)), await status(nested('[', ']', 11))]).toEqual([200, 400]);
    expect([await status(nested('<a>', '</a>', 10)), await status(nested('<a>', '</a>', 11))]).toEqual([
      200, 400,
    ]);
    expect(await status(JSON.stringify([`"${'['.repeat(50)}`]))).toBe(200);
    expect(await status(`<a>${'<b c=">"/><!-- <x> --><![CDATA[<x>]]><?p <x> ?>'.repeat(50)}</a>`)).toBe(200);
    expect(await status('<br>'.repeat(50), 'text/html')).toBe(200);
  });

  test('large headers get a 431 that names the limit', async () => {
    const server = await serve(echo, { limits: { headerBytes: 2000 } });
    expect(await server.call('/', { headers: { big: 'x'.repeat(3000) } })).toMatchObject({
      status: 431,
      text: expect.stringContaining('--max-header-size'),
    });
  });

  test('a stalled upload gets a 408, and an aborted one leaves no trace', async () => {
    const server = await serve({ maxUses: 1, ...echo }, { limits: { uploadMs: 1000 } });
    const head = 'POST / HTTP/1.1\r\nContent-Length: 100\r\n\r\npart';
    const aborted = connect(server.port, '127.0.0.1');
    aborted.write(head, () => aborted.destroy());
    await once(aborted, 'close');
    expect(await raw(server.port, head)).toMatch(/^HTTP\/1.1 408[^]*--upload-timeout/);
    expect((await server.call('/', { body: 'whole' })).text).toBe('whole');
    expect(await server.calls()).toHaveLength(1);
  });

  test('what is not HTTP gets a 400 that says why', async () => {
    const server = await serve(echo);
    expect(await raw(server.port, 'NOT HTTP\r\n\r\n')).toMatch(/^HTTP\/1.1 400[^]*not valid HTTP/);
  });

  test('a 10 MB SOAP message works on the defaults', async () => {
    const server = await serve({
      soap: true,
      response: "req => xml`<n>${req.soap.findAll('line').length}</n>`",
    });
    const line =
      '<line number="1"><sku>SKU-10001</sku><title>Walnut shelf, 80 cm</title><quantity>2</quantity></line>';
    const body = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><Order>${line.repeat(105_000)}</Order></s:Body></s:Envelope>`;
    expect(body.length).toBeGreaterThan(10 * 2 ** 20);
    expect((await server.call('/', { body, headers: { 'content-type': 'text/xml' } })).text).toContain(
      '<n>105000</n>',
    );
  });
});
