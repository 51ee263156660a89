import { once } from 'node:events';
import http from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { verify } from '../../../src/engine/verification/verify.js';
import { CallJudge } from '../../../src/engine/verification/call-judge.js';
import { envelope, soapCall, wsdlAround } from '../../soap/soap-calls.js';
import { folderWith, serve } from '../../support/server.js';

const ORDER = {
  name: 'order',
  method: 'POST',
  path: '/orders',
  match: { headers: { 'x-bad': { absent: true } } },
};

async function start(mocks = ORDER, options) {
  const server = await serve(mocks, options);
  async function ask(request) {
    const { status, json } = await server.control('/api/verify', { json: request });
    return { status, json: { detail: json.detail, ...(status === 409 ? json.verdict : json) } };
  }
  return {
    ...server,
    ask,
    order: (json, headers) => server.call('/orders', { json, headers }),
    outcome: async (request) => (await ask(request)).json.outcome,
    message: async (request) => (await ask(request)).json.detail,
    /** Starts a verification, and gives it once it is listening for calls. */
    async waiting(request) {
      const subscribe = vi.spyOn(server.engine.journal, 'subscribe').mockClear();
      const reply = ask(request);
      await vi.waitUntil(() => subscribe.mock.calls.length > 0, 20_000);
      return { reply };
    },
  };
}

describe('counting', () => {
  it('holds each kind of bound', async () => {
    const server = await start();
    expect(await server.outcome({ mock: 'order' })).toBe('failed');
    await server.order({});
    await server.order({});
    for (const times of [undefined, 2, { atLeast: 2 }, { atMost: 2 }, { atLeast: 1, atMost: 3 }])
      expect(await server.ask({ mock: 'order', times })).toMatchObject({ status: 200, json: { count: 2 } });
    for (const times of [0, 1, 3, { atLeast: 3 }, { atMost: 1 }])
      expect(await server.ask({ mock: 'order', times })).toMatchObject({
        status: 409,
        json: { outcome: 'failed' },
      });
  });

  it('filters by every field, and counts unmatched calls', async () => {
    const server = await start();
    await server.order({ id: 1 });
    await server.order({ id: 2 });
    await server.call('/orders/7', { method: 'PUT', body: '<a>1</a>' });
    for (const [filter, count] of [
      [{}, 3],
      [{ port: server.port }, 3],
      [{ port: server.controlPort }, 0],
      [{ method: ['put', 'GET'] }, 1],
      [{ path: '/orders/:id', match: { params: { id: 7 } } }, 1],
      [{ mock: 'order', match: { json: { id: 2 } } }, 1],
      [{ match: { xpath: '/a' } }, 1],
      [{ method: 'POST', predicate: 'async req => req.json.id > 0' }, 2],
    ]) {
      expect((await server.ask({ ...filter, times: count })).json).toMatchObject({ ok: true, count });
    }
  });

  it("gives a mock's calls the params of its path", async () => {
    const server = await start({ name: 'one', path: '/orders/:id' });
    await server.call('/orders/7');
    await server.call('/orders/8');
    const filter = { mock: 'one', match: { params: { id: 7 } }, predicate: "req => req.params.id === '7'" };
    expect(await server.outcome({ ...filter, times: 1 })).toBe('passed');
  });

  it('shows the closest calls with their failed checks', async () => {
    const server = await start();
    await server.order({ sku: 'B-2' });
    await server.call('/elsewhere');
    const message = await server.message({
      method: 'POST',
      path: '/orders',
      match: { json: { sku: 'A-1' } },
      times: 1,
    });
    expect(message.split('\n').slice(0, 4)).toEqual([
      'Expected exactly 1 call to POST /orders matching {"json": {"sku": "A-1"}}, but got 0.',
      'Closest calls:',
      '  #1 POST /orders (mock "order")',
      '    json $.sku: expected "A-1", got "B-2"',
    ]);
  });

  it('shows the calls that a mock turned away, and those that were too many', async () => {
    const server = await start();
    await server.order({}, { 'x-bad': '1' });
    expect(await server.message({ mock: 'order' })).toContain('header x-bad: expected nothing, got "1"');
    expect(await server.message({ path: '/orders', times: 0 })).toContain(
      'Matching calls:\n  #1 POST /orders (unmatched)',
    );
  });
});

describe('by outcome', () => {
  it('says whether anything unexpected was called, also where a default mock answered', async () => {
    const server = await start(ORDER, { limits: { journalEntries: 2 } });
    const nothingUnexpected = { matched: false, times: 0 };
    for (const id of [1, 2, 3]) await server.order({ id });
    expect(await server.outcome(nothingUnexpected)).toBe('passed');
    await server.call('/stray');
    expect(await server.message(nothingUnexpected)).toBe(
      'Expected no call that no mock matched, but got 1.\nMatching calls:\n  #4 GET /stray (unmatched)',
    );
    await server.add({ name: 'rest', default: true, statusCode: 200 });
    expect((await server.call('/other')).status).toBe(200);
    for (const id of [4, 5]) await server.order({ id });
    expect(await server.outcome({ matched: false, times: 2 })).toBe('passed');
    expect(await server.outcome({ matched: true, times: 5 })).toBe('passed');
  });
});

describe('by operation', () => {
  const divide = (b) => `<c:divide xmlns:c="urn:calculator"><a>6</a><b>${b}</b></c:divide>`;

  it("goes by the WSDL's name for it, however the call ended", async () => {
    const server = await start([], { root: folderWith({ 't.wsdl': wsdlAround('<element name="Out"/>') }) });
    const response = "req => { if (req.headers['x-fail']) throw new Error('no'); return {}; }";
    await server.add({ name: 'run', wsdl: 't.wsdl', path: '/', response });
    const statuses = [];
    for (const [content, headers] of [[''], ['<surplus/>'], ['', { 'x-fail': '1' }]])
      statuses.push((await soapCall(server, `<In xmlns="urn:t">${content}</In>`, { headers })).status);
    expect(statuses).toEqual([200, 500, 500]);
    expect(await server.outcome({ operation: 'Run', times: 3 })).toBe('passed');
    expect(await server.outcome({ operation: 'Run', match: { headers: { 'x-fail': '1' } }, times: 1 })).toBe(
      'passed',
    );
    expect(await server.message({ mock: 'run', operation: 'Walk' })).toMatch(
      /call of operation "Walk" to mock "run", but got 0.*operation: expected "Walk", got "Run"/s,
    );
  });

  it('goes by the first element in the Body where no WSDL names it', async () => {
    const server = await start({ path: '/' });
    await soapCall(server, divide(2));
    await soapCall(server, divide(3), { header: `<token>${'x'.repeat(50_000)}</token>` });
    await soapCall(server, '<add/>', { path: '/unmatched' });
    await server.call('/');
    expect(await server.outcome({ operation: 'divide', times: 2 })).toBe('passed');
    expect(await server.outcome({ sequence: [{ operation: 'divide' }, { operation: 'add' }] })).toBe(
      'passed',
    );
    expect(await server.outcome({ sequence: [{ operation: 'add' }, { operation: 'divide' }] })).toBe(
      'failed',
    );
  });

  it('leaves the verdict open where the journal has cut the name off', async () => {
    const server = await start({ path: '/' }, { limits: { journalBytes: 20_000 } });
    await server.call('/', { body: envelope(divide(2), { header: 'x'.repeat(30_000) }) });
    expect(await server.outcome({ operation: 'divide', times: 0 })).toBe('inconclusive');
    expect(await server.outcome({ operation: 'divide', path: '/other', times: 0 })).toBe('passed');
  });
});

describe('after a call', () => {
  it('counts only later calls, and shows only those', async () => {
    const server = await start();
    await server.order({}, { 'x-bad': '1' });
    await server.order({});
    const after = (await server.calls()).at(-1).id;
    expect(await server.message({ mock: 'order', after })).toBe(
      'Expected at least 1 call to mock "order" after #2, but got 0.',
    );
    const { reply } = await server.waiting({ mock: 'order', after, times: 1, timeout: '1h' });
    await server.order({});
    expect((await reply).json).toMatchObject({ ok: true, count: 1 });
    expect(await server.outcome({ matched: false, after, times: 0 })).toBe('passed');
  });

  it('is exact while the journal has dropped only earlier calls', async () => {
    const server = await start(ORDER, { limits: { journalEntries: 2 } });
    for (const id of [1, 2, 3, 4, 5]) await server.order({ id });
    expect(await server.outcome({ mock: 'order', after: 3, times: 2 })).toBe('passed');
    expect(await server.outcome({ mock: 'order', after: 2, times: 2 })).toBe('inconclusive');
  });
});

describe('a sequence', () => {
  const steps = (...paths) => ({ sequence: paths.map((path) => ({ path })) });

  it('allows gaps, and needs a call for each step', async () => {
    const server = await start();
    for (const path of ['/b', '/a', '/x', '/b', '/c']) await server.call(path);
    expect(await server.outcome(steps('/a', '/b', '/c'))).toBe('passed');
    expect(await server.outcome(steps('/b', '/b'))).toBe('passed');
    expect(await server.outcome(steps('/a', '/b', '/b'))).toBe('failed');
    expect(await server.message(steps('/c', '/a'))).toMatch(
      /step 2 \(to \/a\) after step 1.*too early:\n {2}#2 GET \/a/s,
    );
    expect(await server.message(steps('/a', '/d'))).toContain('path: expected /d');
  });

  it('goes by arrival when a slow call is answered after a later one', async () => {
    const server = await start([{ path: '/slow', delay: 600 }, { path: '/fast' }]);
    const route = vi.spyOn(server.engine, 'route');
    const slow = server.call('/slow');
    await vi.waitUntil(() => route.mock.calls.length > 0, 20_000);
    await setTimeout(20);
    await Promise.all([slow, server.call('/fast')]);
    expect(await server.outcome(steps('/slow', '/fast'))).toBe('passed');
    expect(await server.outcome(steps('/fast', '/slow'))).toBe('failed');
  });
});

describe('a call that is not yet answered', () => {
  it('counts from its arrival, and only once', async () => {
    const server = await start({ name: 'slow', path: '/slow', delay: '1h' });
    const { reply } = await server.waiting({ mock: 'slow', timeout: '1h' });
    const leaving = new AbortController();
    const call = server.call('/slow', { json: { id: 1 }, signal: leaving.signal });
    expect((await reply).status).toBe(200);
    expect(await server.message({ path: '/slow', times: 0 })).toContain('not yet answered: POST /slow');
    expect(await server.outcome({ match: { json: { id: 1 } }, times: 1 })).toBe('passed');
    expect(await server.outcome({ match: { json: { id: 2 } }, times: 0 })).toBe('passed');

    leaving.abort();
    await expect(call).rejects.toThrow('aborted');
    await vi.waitUntil(async () => (await server.calls()).length > 0, 20_000);
    expect(await server.outcome({ mock: 'slow', times: 1 })).toBe('passed');
  });

  it('leaves open a verdict on a body that is being streamed to a proxy', async () => {
    const target = await serve({ delay: '1h' });
    const server = await start({ name: 'through', proxy: target.url });
    const call = server.call('/a', { json: { id: 1 } }).catch(() => undefined);
    expect(await server.outcome({ path: '/a', timeout: '1h' })).toBe('passed');
    expect(await server.outcome({ match: { json: { id: 1 } }, times: 0 })).toBe('inconclusive');
    await target.close();
    await call;
  });
});

describe('waiting', () => {
  it.each([
    [{ path: '/orders', times: 2 }, 200],
    [{ sequence: [{ mock: 'order' }, { match: { json: { id: 2 } } }] }, 200],
    [{ mock: 'order', times: { atMost: 1 } }, 409],
  ])('ends as soon as calls settle %j', async (request, status) => {
    const server = await start();
    const { reply } = await server.waiting({ ...request, timeout: '1h' });
    await server.order({ id: 1 });
    await server.order({ id: 2 });
    expect((await reply).status).toBe(status);
  });

  it('looks only at new calls, and not even at those of other paths', async () => {
    const server = await start();
    for (let id = 0; id < 20; id++) await server.order({ id });
    await server.call('/elsewhere');
    const read = vi.spyOn(server.engine.journal, 'read');
    const judge = vi.spyOn(CallJudge.prototype, 'judge');
    onTestFinished(() => judge.mockRestore());
    const { reply } = await server.waiting({
      path: '/orders',
      match: { json: { id: 'last' } },
      timeout: '1h',
    });
    for (let id = 20; id < 25; id++) {
      await server.call('/elsewhere');
      await server.order({ id });
      await vi.waitUntil(() => judge.mock.calls.length > id, { timeout: 20_000, interval: 5 });
    }
    expect([read.mock.calls.length, judge.mock.calls.length]).toEqual([1, 25]);
    await server.order({ id: 'last' });
    expect((await reply).status).toBe(200);
  });

  it('hears of calls that the journal only counts', async () => {
    const server = await start({ ...ORDER, preserveHistory: false });
    const { reply } = await server.waiting({ mock: 'order', times: 2, timeout: '1h' });
    for (const id of [1, 2]) await server.order({ id });
    expect((await reply).status).toBe(200);
  });

  it('ends when a slow call, which arrived first, completes a sequence', async () => {
    const server = await start([{ path: '/slow' }, { path: '/fast' }]);
    const slow = http.request(`${server.url}/slow`, { method: 'POST', headers: { expect: '100-continue' } });
    await once(slow, 'continue');
    await setTimeout(20);
    await server.call('/fast');
    await server.call('/slow');
    const { reply } = await server.waiting({
      sequence: [{ path: '/slow' }, { path: '/fast' }],
      timeout: '1h',
    });
    slow.on('response', (response) => response.resume()).end('late');
    expect((await reply).status).toBe(200);
  });

  it('ends at the timeout', async () => {
    const server = await start();
    expect(await server.message({ mock: 'order', timeout: 50 })).toContain('but got 0 within 50 ms');
    expect(await server.outcome({ mock: 'order', times: 0, timeout: 50 })).toBe('passed');
  });

  it('ends when it is called off', async () => {
    const { engine } = await start();
    const verdict = verify(engine, { timeout: '1h' }, { root: '.', signal: AbortSignal.timeout(20) });
    await expect(verdict).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('calls that cannot be checked', () => {
  it('leave a verdict open only where it depends on them', async () => {
    const server = await start(ORDER, { limits: { journalEntries: 2 } });
    for (const id of [1, 2, 3, 4, 5]) await server.order({ id });
    const withId = (id) => ({ match: { json: { id } } });
    expect(await server.outcome({ mock: 'order', times: 5 })).toBe('passed');
    expect(await server.outcome({ mock: 'order', times: 2 })).toBe('failed');
    expect(await server.outcome(withId(5))).toBe('passed');
    expect(await server.outcome({ ...withId(5), times: 0 })).toBe('failed');
    expect(await server.outcome({ ...withId(5), times: 5 })).toBe('failed');
    expect(await server.outcome({ ...withId(5), times: 1 })).toBe('inconclusive');
    expect(await server.outcome({ sequence: [withId(4), withId(5)] })).toBe('passed');
    expect(await server.outcome({ sequence: [withId(1), withId(5)] })).toBe('inconclusive');
    expect(await server.ask({ ...withId(1), times: 0 })).toMatchObject({
      status: 409,
      json: { unchecked: 3, detail: expect.stringMatching(/^Inconclusive.*does not hold 3 calls/s) },
    });
  });

  it('include those of a mock that keeps no history', async () => {
    const server = await start({ ...ORDER, preserveHistory: false });
    await server.order({});
    expect(await server.outcome({ mock: 'order', times: 1 })).toBe('passed');
    expect(await server.outcome({ path: '/orders', times: 0 })).toBe('inconclusive');
  });

  it('include a body that was cut short, if the filter reads it', async () => {
    const server = await start(ORDER, { limits: { journalBytes: 20_000 } });
    await server.call('/orders', { body: `${'a'.repeat(30_000)}end` });
    const ending = { match: { text: { endsWith: 'end' } }, times: 0 };
    expect(await server.outcome(ending)).toBe('inconclusive');
    expect(await server.outcome({ match: { text: { endsWith: 'a' } } })).toBe('inconclusive');
    expect(await server.outcome({ ...ending, path: '/other' })).toBe('passed');
    expect(await server.outcome({ path: '/orders', times: 1 })).toBe('passed');
  });

  it('include those on which a predicate never ends', async () => {
    const server = await start(ORDER, { limits: { scriptMs: 300 } });
    for (let call = 0; call < 200; call++) await server.order({});
    const { json } = await server.ask({ predicate: '() => { for (;;); }', times: 0 });
    expect(json).toMatchObject({ outcome: 'inconclusive', unchecked: 200 });
  });
});

it('reports a predicate that throws, and does not let it prove that there was no call', async () => {
  const server = await start();
  await server.call('/');
  const predicate = 'req => req.json.id === 1';
  expect(await server.message({ predicate })).toMatch(/but got 0.*Errors:\n {2}predicate .*null/s);
  expect(await server.outcome({ predicate, times: 0 })).toBe('inconclusive');
  await server.order({ id: 1 });
  expect((await server.ask({ predicate, times: 1 })).json).toMatchObject({
    ok: true,
    errors: [expect.any(String)],
  });
});

it.each([
  [{ time: 1 }, 400, /time: .*"times"/],
  [{ times: -1 }, 400, /^times: /],
  [{ times: {} }, 400, /^times: sets no bound/],
  [{ times: { atLeast: 2, atMost: 1 } }, 400, /^times: no count/],
  [{ after: -1 }, 400, /^after: /],
  [{ matched: 'never' }, 400, /^matched: /],
  [{ timeout: 'soon' }, 400, /^timeout: /],
  [{ predicate: 'req =>' }, 400, /^predicate: /],
  [{ sequence: [] }, 400, /^sequence: /],
  [{ sequence: [{}], path: '/a' }, 400, /^path: does not go with "sequence"/],
  [{ sequence: [{}, { match: { path: { regex: '(' } } }] }, 400, /^sequence\[1\]\.match\.path\.regex: /],
  [{ path: '/users/{id}', times: 0 }, 400, /^path: .*write :id/],
  [{ sequence: [{}, { path: '/{id}/a' }] }, 400, /^sequence\[1\]\.path: .*write :id/],
  [[], 400, /write a map/],
  [{ mock: 'ordr', times: 0 }, 404, /ordr/],
])('refuses %j', async (request, status, reason) => {
  expect(await (await start()).ask(request)).toMatchObject({
    status,
    json: { detail: expect.stringMatching(reason) },
  });
});
