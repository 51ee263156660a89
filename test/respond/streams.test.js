import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { eventText } from '../../src/respond/stream/event-text.js';
import { record } from '../contracts/record.js';
import { serve } from '../support/server.js';
import { service, STARTS } from './sockets.js';

function eventsIn(text) {
  const events = [];
  createParser({ onEvent: (event) => events.push(event) }).feed(text);
  return events;
}

/** Gives the response once its head has come. `text` and `times` grow as chunks come. */
async function open(url, { reads = true } = {}) {
  const request = http.get(url, { agent: false });
  onTestFinished(() => request.destroy());
  const [response] = await once(request, 'response');
  const stream = { response, text: '', times: [], leave: () => request.destroy() };
  stream.closed = new Promise((resolve) => response.on('close', () => resolve(response.complete)));
  response.on('error', () => undefined);
  if (reads)
    response.on('data', (chunk) => {
      stream.text += chunk;
      stream.times.push(performance.now());
    });
  return stream;
}

const outcomes = async (server) => (await server.calls()).map(({ stream }) => stream);
const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });
const ENDLESS = {
  name: 'endless',
  path: '/endless',
  stream: [{ data: 'hi' }, { delay: '1h' }],
  repeat: true,
};

describe.each(STARTS)('a stream, %s', (_, start) => {
  it('sends events and chunks, repeats them, and resumes after Last-Event-ID', async () => {
    const server = await start([
      {
        path: '/events',
        stream: [
          { comment: 'hello', retry: '2s' },
          { event: 'tick', id: 1, data: { n: 1 } },
          { id: 'é', data: 'two\nlines' },
          { body: 'id:3\ndata:raw\n\n' },
          { event: 'end', id: '4' },
        ],
      },
      { path: '/text', stream: ['a', { body: 'b', repeat: 2 }, { delay: 1 }], repeat: 2 },
      { path: '/json', stream: [{ body: { n: 1 } }, { body: [2] }] },
      { path: '/bytes', stream: [{ bodyBase64: '/wA=' }] },
      {
        path: '/hi/:name',
        template: true,
        stream: [{ id: '{{ request.params.name }}', data: { to: '{{ request.params.name }}' } }],
      },
    ]);
    const whole = await server.call('/events');
    expect(whole.text).toBe(
      ': hello\nretry: 2000\n\nid: 1\nevent: tick\ndata: {"n":1}\n\nid: é\ndata: two\ndata: lines\n\n' +
        'id:3\ndata:raw\n\nid: 4\nevent: end\ndata: \n\n',
    );
    expect(whole.headers).toMatchObject({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
      'transfer-encoding': 'chunked',
    });
    expect((await server.calls())[0]).toMatchObject({
      response: { body: whole.text },
      stream: { state: 'closed', closedBy: 'mock', sent: 5 },
    });

    const after = (id) =>
      server.call('/events', { headers: { 'last-event-id': Buffer.from(id).toString('latin1') } });
    const idsAfter = async (id) => eventsIn((await after(id)).text).map((event) => event.id);
    expect(await idsAfter('é')).toEqual(['3', '4']);
    expect(await idsAfter('3')).toEqual(['4']);
    expect(await idsAfter('unknown')).toEqual(['1', 'é', '3', '4']);
    expect((await after('4')).status).toBe(204);
    expect(await server.call('/events', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });

    const typed = async (path) => {
      const { headers, bytes } = await server.call(path);
      return [headers['content-type'], bytes.toString('latin1')];
    };
    expect(await typed('/text')).toEqual(['text/plain; charset=utf-8', 'abbabb']);
    expect(await typed('/json')).toEqual(['application/x-ndjson', '{"n":1}\n[2]\n']);
    expect(await typed('/bytes')).toEqual(['application/octet-stream', '\xff\0']);
    expect((await server.call('/hi/Ann')).text).toBe('id: Ann\ndata: {"to":"Ann"}\n\n');
    const forged = await server.call('/hi/a%0Adata:x');
    expect([forged.status, forged.json.detail]).toEqual([
      500,
      expect.stringContaining('stream[0].id has a line break'),
    ]);
  });
});

it('never lets data or a comment forge an event', () => {
  const text = fc
    .array(fc.constantFrom('\n', '\r', 'data: ', 'event: x', 'id: 1', ' ', ':', 'a'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, (data, comment) => {
      expect(eventsIn(eventText({ data, comment }, []))).toEqual([{ data: data.replace(/\r\n?/g, '\n') }]);
    }),
  );
});

it('takes a stream from reply(), and says what is wrong with one', async () => {
  const server = await serve([
    {
      path: '/words',
      response: `(req, { state }) => reply({
        status: 201,
        stream: req.text.split(' ').map((data) => ({ id: (state.n = (state.n ?? 0) + 1), data, delay: 1 })),
        repeat: 2,
      })`,
    },
    { path: '/bytes', response: `() => reply({ stream: ['a', new Uint8Array([255])] })` },
    { path: '/given', response: 'req => reply(req.json)' },
    { path: '/broken', stream: ['a'], chaos: 'error' },
  ]);
  expect(await server.call('/words', { body: 'a b' })).toMatchObject({
    status: 201,
    text: 'id: 1\ndata: a\n\nid: 2\ndata: b\n\n'.repeat(2),
  });
  expect([...(await server.call('/bytes')).bytes]).toEqual([97, 255]);
  expect((await server.call('/broken')).json.detail).toContain('failed on purpose');
  for (const [json, fault] of [
    [{ stream: 'a' }, 'write stream as a list'],
    [{ stream: [{ dat: 1 }] }, 'stream[0] does not take "dat"'],
    [{ stream: [{ event: 'a\nb' }] }, 'stream[0].event: has a line break'],
    [{ stream: [{ data: 1, delay: 'soon' }] }, 'stream[0].delay: "soon" is not a duration'],
    [{ stream: ['a'], repeat: 0 }, 'repeat must be a whole number'],
    [{ stream: ['a'], body: 'b' }, 'either a stream or a body'],
    [{ repeat: 2 }, 'nothing to repeat'],
  ])
    expect((await server.call('/given', { json })).json.detail).toContain(fault);
});

it('refuses a stream that cannot be sent', async () => {
  const server = await serve([], { limits: { messageBytes: 20 } });
  for (const [mock, fault] of [
    [{ stream: [{}] }, 'stream[0]: is empty'],
    [{ stream: [{ id: 'a\rb' }] }, 'stream[0].id: has a line break'],
    [{ stream: [{ event: 'a', body: 'b' }] }, 'stream[0].body: is a plain chunk'],
    [{ stream: [{ bodyBase64: '!' }] }, 'stream[0].bodyBase64'],
    [{ stream: ['a', 'b'.repeat(21)] }, 'stream[1]: is larger than the limit of 20 bytes'],
    [{ stream: ['a'], body: 'b' }, 'body and stream both give the body'],
    [{ stream: ['a'], compress: true }, 'compress: has no effect on a stream'],
    [{ stream: ['a'], repeat: 0 }, 'repeat'],
    [{ body: 'a', repeat: true }, 'repeat: has nothing to repeat'],
  ])
    expect(await server.refusal(mock)).toContain(fault);
});

it('sends each event before it waits for the next, and frees the slot of a client that leaves', async () => {
  const server = await serve(ENDLESS, { limits: { streams: 1 } });
  const stream = await open(`${server.url}/endless`);
  await once(stream.response, 'data');
  expect(stream.text).toBe('data: hi\n\n');
  expect(await outcomes(server)).toEqual([{ state: 'open' }]);
  const refused = await server.call('/endless');
  expect([refused.status, refused.json.detail]).toEqual([503, expect.stringContaining('--max-streams')]);
  stream.leave();
  await soon(async () => (await outcomes(server))[0]).toEqual({
    state: 'closed',
    closedBy: 'client',
    sent: 1,
  });

  // This one leaves so soon that it looks like a client that has only closed its half.
  const brief = await open(`${server.url}/endless`);
  expect(brief.response.statusCode).toBe(200);
  await once(brief.response, 'data');
  brief.leave();
  await soon(async () => (await outcomes(server))[2].closedBy).toBe('client');
});

it('sends no more than a slow client takes', async () => {
  const server = await serve({ stream: ['x'.repeat(2 ** 20)], repeat: 500 });
  const stream = await open(server.url, { reads: false });
  await sleep(300);
  stream.leave();
  await soon(async () => (await outcomes(server))[0].closedBy).toBe('client');
  expect((await outcomes(server))[0].sent).toBeLessThan(30);
});

it('ends with its mock or its space, but not at an edit', async () => {
  const server = await serve(ENDLESS);
  const client = new MockwrightClient(server.controlUrl);
  const space = await client.createSpace();
  const [inSpace, plain] = [await open(`${space.url}/endless`), await open(`${server.url}/endless`)];
  await client.updateMock('endless', { ...ENDLESS, name: 'renamed' });
  expect((await space.client.calls()).calls).toMatchObject([{ stream: { state: 'open' } }]);
  await space.close();
  expect(await inSpace.closed).toBe(true);
  expect(await outcomes(server)).toEqual([{ state: 'open' }]);
  await client.removeMock('renamed');
  expect(await plain.closed).toBe(true);
  expect(await outcomes(server)).toMatchObject([{ closedBy: 'server', reason: 'the mock was removed' }]);
});

it('at a stop, lets a short stream finish, ends an endless one, and breaks off a long download', async () => {
  const server = await serve([
    ENDLESS,
    { path: '/short', stream: ['a', { body: 'b', delay: 300 }] },
    { path: '/long', stream: ['a', { body: 'b', delay: '1h' }] },
  ]);
  const streams = await Promise.all(['/endless', '/short', '/long'].map((path) => open(server.url + path)));
  await server.close(3_600_000);
  expect(await Promise.all(streams.map(({ closed }) => closed))).toEqual([true, true, false]);
  expect(streams.map(({ text }) => text)).toEqual(['data: hi\n\n', 'ab', 'a']);
});

describe('a recorded event stream', () => {
  const eventService = (send) =>
    service((_, response) => void send(response.writeHead(200, { 'content-type': 'text/event-stream' })));

  it('keeps its bytes and its pace, with credentials masked', async () => {
    const target = await eventService(async (response) => {
      response.write(': hi\n\nid: 1\ndata: {"access_token":"s3cret-value"}\n\ndata: sp');
      await sleep(400);
      response.end('lit\n\ndata:odd\r\n\r\n');
    });
    const { file, text, live, again } = await record(target, async (url) => {
      const stream = await open(url);
      await stream.closed;
      return stream;
    });
    const { stream } = file.mocks[0];
    expect(stream).toMatchObject([
      { comment: 'hi' },
      { id: '1' },
      { data: 'split' },
      { body: 'data:odd\r\n\r\n' },
    ]);
    expect(text).not.toContain('s3cret-value');
    const delayMs = Number.parseInt(stream[2].delay);
    expect(delayMs).toBeGreaterThan(200);
    const began = performance.now();
    const replayed = await again();
    expect(replayed.text).toBe(live.text.replace('s3cret-value', stream[1].data.access_token));
    expect(replayed.times.at(-1) - began).toBeGreaterThan(delayMs - 5);
  });

  it('has the whole events up to where the client left, and then stays open', async () => {
    const target = await eventService((response) => response.write('data: one\n\ndata: ha'));
    const { file } = await record(target, async (url) => {
      const stream = await open(url);
      await soon(() => stream.text).toContain('ha');
      stream.leave();
    });
    expect(file.mocks[0].stream).toMatchObject([{ data: 'one' }, { comment: 'open', repeat: true }]);
  });
});
