import { once } from 'node:events';
import { createServer } from 'node:http';
import { Duplex } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRequest } from '../../../src/server/quick-http/read-request.js';
import { rawClient } from '../../support/raw-client.js';
import { serve } from '../../support/server.js';
import { withEdits } from '../../support/edits.js';

const LIMITS = { headBytes: 8192, bodyBytes: 65_536 };
const HEAD =
  'POST /a/b?c=d%20e HTTP/1.1\r\nHost: x\r\nX-Empty: \r\nAccept: a/b, c/d\r\n' + 'Connection: keep-alive\r\n';
const FRAMINGS = [
  'Content-Length: 4\r\n\r\nbody',
  'Transfer-Encoding: chunked\r\n\r\n2\r\nbo\r\nA\r\ndy\r\n0\r\n\r\n.\r\n0\r\n\r\n',
];

/** What Node's own parser makes of the bytes. */
async function readByNode(server, bytes) {
  const socket = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
  const outcome = new Promise((resolve) => {
    server.removeAllListeners('clientError').removeAllListeners('request');
    server.on('clientError', (error) => resolve(error.code));
    server.on('request', async (incoming, outgoing) => {
      const { method, url, rawHeaders } = incoming;
      const body = Buffer.concat(await incoming.toArray().catch(() => [])).toString('latin1');
      resolve({ method, url, rawHeaders, body, keepAlive: outgoing.shouldKeepAlive });
    });
  });
  server.emit('connection', socket);
  socket.push(bytes);
  const result = await outcome;
  await once(socket.destroy(), 'close');
  return result;
}

test.each(FRAMINGS)('whatever the quick reader reads, Node reads the same way: %j', async (framing) => {
  const SAMPLE = HEAD + framing;
  const server = createServer({ requireHostHeader: false });
  const piece = fc.constantFrom(
    ...Array.from(' \t\r\n\0\x7f\xa0\xe9:;,#?%"<>\\^`{|}+-019aZ'),
    '',
    '',
    '\r\n',
    '\r\n ',
    ...['Content-Length: 4', 'content-length: 04', 'Content-Length: 5', 'Transfer-Encoding: chunked']
      .concat(
        'Connection: close',
        'Proxy-Connection: close',
        'Connection: Upgrade',
        'Expect: 100-continue',
        'A: b',
      )
      .map((line) => `\r\n${line}`),
  );
  const lineEnds = [...SAMPLE.matchAll(/\r\n/g)].map(({ index }) => index);
  const place = fc.oneof(fc.noBias(fc.nat(SAMPLE.length)), fc.constantFrom(...lineEnds));
  const edit = fc.tuple(place, fc.constantFrom(0, 0, 0, 1, 2, 24), piece);
  let accepted = 0;
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
    const text = withEdits(SAMPLE, edits);
    const bytes = Buffer.from(text, 'latin1');
    const read = readRequest(bytes, LIMITS);
    if (typeof read !== 'object') return;
    accepted++;
    expect({ ...read, body: read.body.toString('latin1') }).toEqual(await readByNode(server, bytes));
  });
  await fc.assert(property, { seed: 8, numRuns: 6000 });
  expect(accepted).toBeGreaterThan(1000);
});

const REPLIES = [
  { body: 'hi' },
  { body: 'é'.repeat(3000) },
  { statusCode: 204, body: 'dropped' },
  { statusCode: 799, statusText: 'Très bien', headers: { 'Set-Cookie': ['a=1', 'b=2'], 'X-Name': 'żółw' } },
  { statusCode: 798 },
  { headers: { Date: 'yesterday' }, body: 'hi' },
  { headers: { Connection: 'close' }, body: 'hi' },
  { headers: { Connection: 'keep-alive' }, body: 'hi' },
  { headers: { 'Keep-Alive': 'timeout=5' }, body: 'hi' },
  { headers: { 'Transfer-Encoding': 'chunked', Trailer: 'x' }, body: 'sixteen and more bytes' },
  { headers: { 'Transfer-Encoding': 'chunked' } },
  { headers: { 'Content-Length': '99', 'Content-Disposition': 'attachment; filename="é"' }, body: 'hi' },
  { response: '() => reply({ status: 201, headers: { connection: "close" }, body: { a: 1 } })' },
];

test.each(REPLIES)('the quick reader writes the bytes that Node would (%#)', async (mock) => {
  const { port } = await serve([
    { path: '/a', ...mock },
    { path: '/end', body: 'the end' },
  ]);
  /** Each request is sent twice, on one connection where that stays open. */
  async function conversation(method, connection, space) {
    const client = await rawClient(port);
    const request = `${method} /a HTTP/1.1\r\nhost:${space}x\r\nconnection: ${connection}\r\n\r\n`;
    let text = '';
    const staysOpen = () => connection === 'keep-alive' && !/^connection: close/im.test(text);
    for (let round = 0; round === 0 || (round < 2 && staysOpen()); round++) {
      client.send(request);
      text += await client.read(/\r\n\r\n/);
    }
    if (staysOpen()) client.send('GET /end HTTP/1.1\r\nconnection: close\r\n\r\n');
    else client.socket.end();
    return (text + (await client.read())).replaceAll(
      /Date: \w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT/g,
      'Date: now',
    );
  }
  // A header without a space after its colon is left to Node.
  expect(readRequest(Buffer.from('GET / HTTP/1.1\r\nhost:x\r\n\r\n'), LIMITS)).toBeUndefined();
  for (const method of ['GET', 'HEAD']) {
    for (const connection of ['keep-alive', 'close']) {
      const byNode = await conversation(method, connection, '');
      expect(byNode).toMatch(/^HTTP\/1.1 \d{3} /);
      expect(await conversation(method, connection, ' ')).toBe(byNode);
    }
  }
});

test('a fixed reply carries the date of each call', async () => {
  const { url } = await serve({ path: '/a', body: 'hi' });
  const date = async () => Date.parse((await fetch(`${url}/a`)).headers.get('date'));
  const first = await date();
  await expect.poll(date, { timeout: 5000, interval: 200 }).toBeGreaterThan(first);
});
