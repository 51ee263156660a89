import { expect, test } from 'vitest';
import { send, serve } from '../support/server.js';

const BANK = {
  name: 'bank',
  path: '/pay',
  initialState: { accounts: { ada: 10 }, coupon: 'FREE' },
  response: '() => { delete state.coupon; return --state.accounts.ada }',
};

const stateOf = async (server) => (await server.control(`/api/state/${server.port}`)).json;
const write = (server, method, json) => server.control(`/api/state/${server.port}`, { method, json });

test('the state starts as initialState, keeps what calls do to it, and starts again after a reset', async () => {
  const server = await (await serve(BANK)).restart('yaml');
  expect((await server.control('/api/state')).json).toEqual({ [server.port]: BANK.initialState });
  const resets = [
    () => server.control('/api/reset', { json: { state: true } }),
    () => write(server, 'DELETE'),
    () => server.control('/api/state', { method: 'DELETE' }),
  ];
  for (const reset of resets) {
    const replies = await Promise.all([1, 2, 3].map(() => server.call('/pay')));
    expect(replies.map(({ json }) => json).sort()).toEqual([7, 8, 9]);
    expect(await stateOf(server)).toEqual({ accounts: { ada: 7 } });
    await reset();
  }
  expect(await stateOf(server)).toEqual(BANK.initialState);
  await server.control('/api/reset', { method: 'POST' });
  expect((await server.control('/api/state')).json).toEqual({});
});

test('a mock fills only the keys that the state lacks, and the first mock to name a key wins', async () => {
  const server = await serve();
  await write(server, 'PUT', { accounts: { bob: 1 }, empty: null });
  await server.add([BANK, { path: '/b', initialState: { coupon: 'LATE', empty: 1, more: [] } }]);
  const { port: other } = await server.add({ port: 0, initialState: { own: true } });
  expect((await server.control('/api/state')).json).toEqual({
    [server.port]: { accounts: { bob: 1 }, empty: null, coupon: 'FREE', more: [] },
    [other]: { own: true },
  });

  await write(server, 'PATCH', { coupon: null });
  const edited = { ...BANK, initialState: { ...BANK.initialState, added: 1 } };
  await server.control('/api/mocks/bank', { method: 'PUT', json: edited });
  expect(await stateOf(server)).toEqual({ accounts: { bob: 1 }, empty: null, more: [], added: 1 });
});

test('PATCH changes the initial state, and PUT replaces it', async () => {
  const server = await serve(BANK);
  const patched = await write(server, 'PATCH', { accounts: { bob: 2 } });
  expect(patched.json).toEqual({ accounts: { ada: 10, bob: 2 }, coupon: 'FREE' });
  await write(server, 'DELETE');
  await write(server, 'PUT', {});
  expect(await stateOf(server)).toEqual({});
});

test('a draft sees its initialState, and leaves none behind', async () => {
  const server = await serve();
  const { json } = await server.control('/api/try', { json: { mock: BANK, request: { url: '/pay' } } });
  expect([json.response?.body, await stateOf(server)]).toEqual(['9', {}]);
});

test('an initialState that is no object, or is over the limit, is refused', async () => {
  const server = await serve([], { limits: { stateBytes: 100 } });
  expect(await server.refusal({ initialState: [] })).toContain('initialState: got a list');
  expect(await server.refusal({ initialState: { a: 'x'.repeat(100) } })).toContain('--max-state-size');
});

test("each space starts from the server's initialState, under that of its own mocks", async () => {
  const server = await serve(BANK);
  await server.call('/pay');
  const newSpace = async () => (await server.control('/api/spaces', { method: 'POST' })).json;
  const [plain, rich] = [await newSpace(), await newSpace()];
  await send(`${rich.controlUrl}/api/mocks`, {
    json: { path: '/own', initialState: { accounts: { ada: 100 } } },
  });
  expect((await send(`${plain.controlUrl}/api/state`)).json).toEqual({ [server.port]: BANK.initialState });
  const paid = await Promise.all([plain, rich, server].map(({ url }) => send(`${url}/pay`)));
  expect(paid.map(({ json }) => json)).toEqual([9, 99, 8]);
});
