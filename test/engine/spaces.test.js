import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { folderWith, send, serve } from '../support/server.js';

const ORDER = [
  { name: 'pay', path: '/pay', scenario: { name: 'order', newState: 'paid' } },
  { name: 'paid', path: '/order', scenario: { name: 'order', requiredState: 'paid' }, body: 'paid' },
  { name: 'open', path: '/order', body: 'open' },
];
const COUNTER = {
  name: 'count',
  path: '/count',
  response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)',
};

async function serveWithSpaces(mocks, options) {
  const server = await serve(mocks, options);
  const client = new MockwrightClient(server.controlUrl, { token: options?.token });
  return { ...server, client, one: await client.createSpace(), two: await client.createSpace() };
}

const textAt = async ({ url }, path) => (await send(url + path)).text;
const textsAt = (places, path) => Promise.all(places.map((place) => textAt(place, path)));
const namesIn = async ({ client }) => (await client.listMocks()).map(({ name }) => name);

describe('what a space keeps to itself', () => {
  test('scenarios, uses, state, clock and calls', async () => {
    const server = await serveWithSpaces([
      ...ORDER,
      COUNTER,
      { path: '/once', maxUses: 1, body: 'once' },
      { path: '/year', response: '() => new Date().getFullYear() === 2001' },
    ]);
    const { one, two } = server;
    const everywhere = [one, two, server];
    await send(`${one.url}/pay`);
    await send(`${one.url}/count`);
    await one.client.setClock({ now: '2001-06-01' });

    expect(await textsAt(everywhere, '/order')).toEqual(['paid', 'open', 'open']);
    expect(await textsAt(everywhere, '/count')).toEqual(['2', '1', '1']);
    expect(await textsAt(everywhere, '/once')).toEqual(['once', 'once', 'once']);
    expect((await send(`${two.url}/once`)).status).toBe(404);
    expect(await textsAt(everywhere, '/year')).toEqual(['true', 'false', 'false']);
    const totals = await Promise.all(everywhere.map(async ({ client }) => (await client.calls()).total));
    expect(totals).toEqual([6, 5, 4]);
    await one.client.verify({ mock: 'pay', times: 1 });
    await two.client.verify({ mock: 'pay', times: 0 });
    expect(await one.client.getState(server.port)).toEqual({ n: 2 });
  });

  test('forty tests at once each see their own scenario and count', async () => {
    const { client } = await serveWithSpaces([...ORDER, COUNTER]);
    const journey = async (_, at) => {
      const space = await client.createSpace();
      const seen = [await textAt(space, '/order')];
      if (at % 2) await textAt(space, '/pay');
      seen.push(await textAt(space, '/order'), ...(await textsAt([space, space], '/count')).sort());
      return [...seen, (await space.close()).total];
    };
    const expected = (_, at) => ['open', at % 2 ? 'paid' : 'open', '1', '2', 4 + (at % 2)];
    expect(await Promise.all(Array.from({ length: 40 }, journey))).toEqual(
      Array.from({ length: 40 }, expected),
    );
  });

  test('its mocks, which stay out of dumps and the save file', async () => {
    const save = join(folderWith({}), 'saved.json');
    const server = await serveWithSpaces({ name: 'shared', path: '/a' }, { save });
    await server.one.client.addMock({ name: 'private', path: '/b' });
    expect(await Promise.all([server.one, server.two, server].map(namesIn))).toEqual([
      ['private', 'shared'],
      ['shared'],
      ['shared'],
    ]);
    expect((await server.call('/b')).text).not.toContain('private');
    expect(await server.dump()).not.toContain('private');
    await server.close();
    expect(await (await serve([], { save })).dump()).toMatch(/^(?!.*private).*shared/s);
  });

  test('a reset, which leaves the mocks of the server', async () => {
    const server = await serveWithSpaces(ORDER);
    const { one, two } = server;
    await one.client.addMock({ path: '/own' });
    await textsAt([one, two, server], '/pay');
    await one.client.reset();
    expect(await namesIn(one)).toEqual(['pay', 'paid', 'open']);
    expect(await textsAt([one, two, server], '/order')).toEqual(['open', 'paid', 'paid']);
  });

  test('its events', async () => {
    const server = await serveWithSpaces({ path: '/:any' });
    const events = server.one.client.events();
    expect((await events.next()).value.event).toBe('reload');
    await textsAt([server, server.two], '/elsewhere');
    await textAt(server.one, '/here');
    expect((await events.next()).value.data.map(({ url }) => url)).toEqual(['/here']);
    await server.one.close();
    expect((await events.next()).done).toBe(true);
  });
});

describe("a space's mocks beside the server's", () => {
  test('go first whatever the priority, and give way when they are used up', async () => {
    const { one } = await serveWithSpaces([
      { path: '/a', priority: 9, maxUses: 1, body: 'shared' },
      { default: true, body: 'shared default' },
    ]);
    await one.client.addMocks([
      { path: '/a', predicate: '() => true', maxUses: 1, body: 'own' },
      { default: true, body: 'own default' },
    ]);
    const answers = [await textAt(one, '/a'), await textAt(one, '/a'), await textAt(one, '/a')];
    expect(answers).toEqual(['own', 'shared', 'own default']);
  });

  test('hide one of the same name, and an unnamed one hides none', async () => {
    const server = await serveWithSpaces([
      { name: 'a', path: '/a', body: 'shared' },
      { path: '/b', body: 'shared' },
    ]);
    const { one } = server;
    await one.client.addMocks([
      { name: 'a', path: '/moved' },
      { path: '/b', maxUses: 1 },
    ]);
    expect((await send(`${one.url}/a`)).status).toBe(404);
    expect([await textAt(one, '/b'), await textAt(one, '/b')]).toEqual(['', 'shared']);
    await one.client.removeMock('a');
    expect(await textAt(one, '/a')).toBe('shared');
  });

  test("an edit of the server's mock makes a copy, and its removal is refused", async () => {
    const server = await serveWithSpaces({ name: 'a', path: '/a', body: 'shared' });
    const { one } = server;
    await expect(one.client.removeMock('a')).rejects.toMatchObject({
      status: 409,
      message: expect.stringMatching(/belongs to the server/),
    });
    expect((await one.client.mockStatus('a')).shared).toBe(true);
    await one.client.updateMock('a', { path: '/a', body: 'own' });
    expect(await textsAt([one, server], '/a')).toEqual(['own', 'shared']);
    expect(await one.client.mockStatus('a')).toMatchObject({ shared: false, origin: one.url });
  });

  test("a space follows the server's changes, and an edit refills its uses", async () => {
    const { one, client } = await serveWithSpaces();
    await client.addMock({ name: 'a', path: '/a', maxUses: 1, body: 'first' });
    expect(await textAt(one, '/a')).toBe('first');
    await client.updateMock('a', { path: '/a', maxUses: 1, body: 'second' });
    expect(await textAt(one, '/a')).toBe('second');
  });

  test("near misses and drafts know the server's mocks", async () => {
    const { one } = await serveWithSpaces({ name: 'orders', path: '/orders', priority: 5 });
    expect((await send(`${one.url}/order`)).json.nearMisses[0].mock).toBe('orders');
    const trial = await one.client.tryMock({ path: '/orders' });
    expect([trial.matched, trial.answeredBy]).toEqual([true, undefined]);
  });

  test('a port stays open until its last user is done, with one TLS setting', async () => {
    const { one, two, client, call } = await serveWithSpaces();
    const { port } = await one.client.addMock({ port: 0, body: 'one' });
    await two.client.addMock({ port, body: 'two' });
    await expect(client.addMock({ port, https: true })).rejects.toThrow(
      /serves plain HTTP for mocks elsewhere/,
    );
    await one.close();
    expect((await call('/', { port, headers: two.headers })).text).toBe('two');
    expect((await call('/', { port })).status).toBe(404);
    await two.close();
    await expect(call('/', { port })).rejects.toThrow(/ECONNREFUSED/);
  });
});

describe('entering a space', () => {
  test('by its url, the header or baggage', async () => {
    const { one, two, call } = await serveWithSpaces({ response: 'req => req.url' });
    await one.client.addMock({ path: '/late', delay: 1, body: 'late' });
    expect(await textAt(one, '/a/b?c=d')).toBe('/a/b?c=d');
    expect(await textAt(one, '?c')).toBe('/?c');
    expect(await textAt(one, '/late')).toBe('late');
    await call('/header', {
      headers: { 'X-Mockwright-Space': one.id, baggage: `mockwright-space=${two.id}` },
    });
    await call('/baggage', {
      headers: { baggage: ['user=a', `b=c;d, mockwright-space = ${one.id};ttl=1 ,e=f`] },
      body: 'x'.repeat(100_000),
    });
    await call('/outside', { headers: { baggage: `not-mockwright-space=${one.id}` } });
    const { calls } = await one.close();
    expect(calls.map(({ request }) => request.url)).toEqual([
      '/a/b?c=d',
      '/?c',
      '/late',
      '/header',
      '/baggage',
    ]);
  });

  test.each([
    ['/__spaces/gone/a', {}],
    ['/a', { 'x-mockwright-space': 'gone' }],
    ['/a', { baggage: 'mockwright-space=gone' }],
  ])('%s with %j is refused, and reaches no mock or journal', async (path, headers) => {
    const server = await serve({ body: 'shared' });
    const reply = await server.call(path, { headers });
    expect([reply.status, reply.json.detail]).toEqual([
      404,
      expect.stringMatching(/there is no space "gone"/),
    ]);
    expect(await server.calls()).toEqual([]);
  });

  test('links, a WSDL and callbacks stay in it', async () => {
    const server = await serveWithSpaces([
      { path: '/link', template: true, body: '{{request.origin}}/next' },
      { name: 'hook', path: '/hook' },
      { wsdl: 'schemas/billing.wsdl', path: '/billing' },
    ]);
    const { one } = server;
    expect(await textAt(one, '/link')).toBe(`${one.url}/next`);
    expect(await textAt(one, '/billing?wsdl')).toContain(`location="${one.url}/billing"`);
    await server.add({ path: '/start', callback: { url: `${server.url}/hook` } });
    await textAt(one, '/start');
    await one.client.verify({ mock: 'hook', times: 1, timeout: '20s' });
    expect(await server.calls()).toEqual([]);
  });
});

describe('the control endpoint of a space', () => {
  test('needs the token, gives addresses within itself, and shows only itself', async () => {
    const { one, two, control, client } = await serveWithSpaces([], { token: 'secret' });
    const inside = new URL(one.controlUrl).pathname;
    expect((await send(`${one.controlUrl}/api/mocks`)).status).toBe(401);
    const added = await control(`${inside}/api/mocks`, { json: { name: 'a' } });
    expect(added.headers.location).toBe(`${inside}/api/mocks/a`);
    expect((await control('/api/mocks/a', { headers: one.headers })).status).toBe(200);
    await textsAt([one, one], '/');
    const { next } = await one.client.calls({ limit: 1 });
    expect((await control(next)).json.calls).toHaveLength(1);

    expect((await client.listSpaces()).map(({ controlUrl }) => controlUrl)).toEqual([
      one.controlUrl,
      two.controlUrl,
    ]);
    expect((await one.client.listSpaces()).map(({ id }) => id)).toEqual([one.id]);
    await expect(one.client.endSpace(two.id)).rejects.toMatchObject({ status: 404 });
    expect((await control(inside)).headers.location).toBe(`./${one.id}/`);
    expect((await control(`${inside}/`)).text).toContain('dashboard/main.js');
  });

  test('is gone once the space has ended, which disposing of it again forgives', async () => {
    const { one, client } = await serveWithSpaces();
    await client.endSpace(one.id);
    await expect(one.client.listMocks()).rejects.toThrow(/there is no space/);
    await expect(one[Symbol.asyncDispose]()).resolves.toBeUndefined();
  });
});

describe('limits', () => {
  test('a verification that waits in a space ends with it', async () => {
    const { one, engine } = await serveWithSpaces();
    const subscribe = vi.spyOn(engine.spaces.get(one.id).engine.journal, 'subscribe');
    const outcome = one.client.verify({ path: '/never', timeout: '1h' }).catch((error) => error);
    await vi.waitUntil(() => subscribe.mock.calls.length > 0, 30_000);
    await one.close();
    expect(await outcome).toMatchObject({ status: 404, message: 'the space has ended' });
  });

  test('the number of spaces is bounded', async () => {
    const { one, client } = await serveWithSpaces([], { limits: { spaces: 2 } });
    await expect(client.createSpace()).rejects.toMatchObject({
      status: 409,
      message: expect.stringMatching(/--max-spaces/),
    });
    await one.close();
    await expect(client.createSpace({ idleTimeout: 0 })).rejects.toThrow(/idleTimeout: must be more than 0/);
    expect((await client.createSpace()).id).not.toBe(one.id);
  });

  test('an idle space ends by itself, and one with an open control request does not', async () => {
    const server = await serve();
    const client = new MockwrightClient(server.controlUrl);
    const watched = await client.createSpace({ name: 'watched', idleTimeout: '1s' });
    const events = watched.client.events();
    await events.next();
    await client.createSpace({ name: 'idle', idleTimeout: '1s' });
    const names = async () => (await client.listSpaces()).map(({ name }) => name);
    await expect.poll(names, { timeout: 20_000 }).toEqual(['watched']);
    await events.return();
  });
});
