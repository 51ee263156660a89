import { expect, test } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { serve } from '../support/server.js';

const NEW_YEAR = '2030-01-01T00:00:00.000Z';
const HOUR_MS = 3_600_000;

async function serveWithClient(mocks) {
  const server = await serve(mocks);
  return { ...server, client: new MockwrightClient(server.controlUrl) };
}

test('scripts and templates see the clock, by every way of asking for the time', async () => {
  const { call, client } = await serveWithClient([
    {
      path: '/script',
      predicate: '() => new Date().getUTCFullYear() === 2030',
      response: `() => {
        class Later extends Date {}
        const year = new Intl.DateTimeFormat('en', { year: 'numeric', timeZone: 'UTC' });
        return {
          times: [Date.now(), +new Date(), +new Later(), Date.parse(Date()), +new (new Date().constructor)()],
          years: [year.format(), year.formatToParts()[0].value],
          given: [+new Date(5), year.format(5), new Date() instanceof Date, new Later() instanceof Later],
        };
      }`,
    },
    { path: '/template', template: true, body: '{{now}}' },
  ]);
  expect(await client.setClock({ now: new Date(NEW_YEAR), frozen: true })).toEqual({
    now: NEW_YEAR,
    frozen: true,
  });

  expect((await call('/script')).json).toEqual({
    times: Array(5).fill(Date.parse(NEW_YEAR)),
    years: ['2030', '2030'],
    given: [5, '1970', true, true],
  });
  expect(Date.parse((await call('/template')).text)).toBe(Date.parse(NEW_YEAR));

  await client.resetClock();
  expect((await call('/script')).status).toBe(404);
  expect(Math.abs(Date.parse((await call('/template')).text) - Date.now())).toBeLessThan(HOUR_MS);
});

test('a clock that is set runs on, and one that is frozen moves only when it is advanced', async () => {
  const { client } = await serveWithClient();
  await client.setClock({ now: NEW_YEAR });
  await expect.poll(async () => (await client.getClock()).now > NEW_YEAR).toBe(true);
  expect((await client.getClock()).now).toMatch(/^2030-01-01T00/);

  const { now } = await client.setClock({ frozen: true });
  const later = new Date(Date.parse(now) + 2 * HOUR_MS).toISOString();
  expect(await client.advanceClock('2h')).toEqual({ now: later, frozen: true });
  expect(await client.getClock()).toEqual({ now: later, frozen: true });

  expect(await client.setClock({ frozen: false })).toEqual({
    now: expect.stringMatching(/^2030-01-01T02/),
    frozen: false,
  });
});

test("a mock's ttl runs by the clock, and the journal keeps real time", async () => {
  const { call, client, add, calls } = await serveWithClient();
  await client.setClock({ now: NEW_YEAR, frozen: true });
  await add({ name: 'offer', path: '/offer', ttl: '1h' });
  await client.advanceClock('59m');
  expect((await call('/offer')).status).toBe(200);
  await client.advanceClock('1m');
  expect((await call('/offer')).json.nearMisses[0].mismatches[0].check).toBe('ttl');
  expect(await client.mockStatus('offer')).toMatchObject({
    expired: true,
    expiresAt: '2030-01-01T01:00:00.000Z',
  });
  expect(Math.abs(Date.parse((await calls())[0].time) - Date.now())).toBeLessThan(HOUR_MS);
});

test('a token expires when the clock is advanced', async () => {
  const { call, client } = await serveWithClient([
    { path: '/token', response: `() => jwt.sign({ sub: 'a' }, { secret: 's', expiresIn: '1h' })` },
    {
      path: '/check',
      response: `req => { try { return jwt.verify(req.text, { secret: 's' }) } catch (error) { return error.message } }`,
    },
  ]);
  const body = (await call('/token')).text;
  expect((await call('/check', { body })).json).toMatchObject({ sub: 'a' });
  await client.advanceClock('2h');
  expect((await call('/check', { body })).text).toMatch(/expired/);
});

test.each([
  [{}, false],
  [{ clock: true }, false],
  [{ calls: true }, true],
  [{ port: 1 }, true],
])('after a reset of %j, frozen is %s', async (parts, frozen) => {
  const { client } = await serveWithClient();
  await client.setClock({ frozen: true });
  await client.reset(parts);
  expect((await client.getClock()).frozen).toBe(frozen);
});

test.each([
  [{ now: 'tomorrow' }, /now: "tomorrow" is not a time/],
  [{ now: '2030-02-30' }, /is not a time/],
  [{ now: 1e18 }, /within the years 1 to 9999/],
  [{ advance: 'soon', frozen: false }, /advance/],
  [{ freeze: true }, /freeze/],
])('%j is refused, and changes nothing', async (json, reason) => {
  const { control, client } = await serveWithClient();
  await client.setClock({ now: NEW_YEAR, frozen: true });
  const reply = await control('/api/clock', { method: 'PUT', json });
  expect([reply.status, reply.json.detail]).toEqual([400, expect.stringMatching(reason)]);
  expect(await client.getClock()).toEqual({ now: NEW_YEAR, frozen: true });
});
