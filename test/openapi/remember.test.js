import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import {
  apiWith,
  gives,
  INTEGER,
  json,
  object,
  ORDER,
  ref,
  serveApi,
  serveShop,
  STRING,
} from './api-files.js';

test('what is posted can be listed, read, changed and deleted', async () => {
  const server = await serveShop({ remember: true });
  expect((await server.call('/orders')).json).toEqual({ items: [], total: 0 });
  const created = await server.call('/v1/orders', { json: { ...ORDER, id: 77, voucher: 'secret' } });
  const order = { ...ORDER, id: 1, status: 'open', createdAt: '2025-01-15T09:30:00Z' };
  expect([created.status, created.headers.location, created.json]).toEqual([201, '/v1/orders/1', order]);
  expect((await server.call('/orders/1')).json).toEqual(order);
  expect((await server.control(`/api/state/${server.port}`)).json['/orders']).toEqual({
    1: { ...ORDER, id: 1, voucher: 'secret' },
  });

  await server.call('/orders', { json: ORDER });
  const paid = { ...order, id: 2, status: 'paid' };
  expect((await server.call('/orders/2', { method: 'PATCH', json: { status: 'paid', id: 9 } })).json).toEqual(
    paid,
  );
  expect((await server.call('/orders?status=open')).json).toEqual({ items: [order], total: 1 });
  expect((await server.call('/orders?limit=1&offset=1')).json).toEqual({ items: [paid], total: 2 });

  expect((await server.call('/orders/2', { method: 'DELETE' })).status).toBe(204);
  expect(await server.call('/orders/2')).toMatchObject({
    status: 404,
    json: { message: 'no item has the id "2"' },
  });
  expect((await server.call('/orders/2', { method: 'DELETE' })).status).toBe(404);
  expect((await server.call('/orders', { json: {} })).status).toBe(422);
  expect((await server.call('/orders', { json: ORDER, headers: { prefer: 'code=422' } })).status).toBe(422);
  const ids = (await atOnce(20, (_, agent) => server.call('/orders', { json: ORDER, agent }))).map(
    (reply) => reply.json.id,
  );
  expect(ids.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 20 }, (_, at) => at + 3));

  const paying = { method: 'POST', headers: { authorization: 'Bearer x' } };
  expect((await server.call('/orders/999/payment', paying)).json).toEqual({ paid: true });
  const headers = { 'x-mockwright-space': (await server.control('/api/spaces', { method: 'POST' })).json.id };
  expect((await server.call('/orders', { json: ORDER, headers })).json.id).toBe(1);
  expect((await server.call('/orders')).json.total).toBe(21);
});

test("starts from initialState, and shares the state with the mock's own answers", async () => {
  const server = await serveShop({
    remember: true,
    initialState: { '/orders': [{ ...ORDER, id: 1 }] },
    operations: {
      createOrder: { headers: { 'x-own': 'yes' } },
      deleteOrder: { statusCode: 503 },
      payOrder: {
        response: "(req, { state }) => { state['/orders'][req.input.path.orderId].status = 'paid' }",
      },
    },
  });
  expect(await server.call('/orders', { json: ORDER })).toMatchObject({
    json: { id: 2 },
    headers: { 'x-own': 'yes' },
  });
  await server.call('/orders/1/payment', { method: 'POST', headers: { authorization: 'Bearer x' } });
  expect((await server.call('/orders/1', { method: 'DELETE' })).status).toBe(503);
  expect((await server.call('/orders/1')).json.status).toBe('paid');
});

test('follows envelopes, natural keys, typed ids and nested collections', async () => {
  const schemas = {
    User: object({ login: STRING, age: INTEGER }, ['login']),
    Note: object({ id: { ...STRING, format: 'uuid' }, text: STRING }, ['id']),
  };
  const data = (schema) => gives(object({ data: schema }));
  const api = apiWith(
    {
      '/users': { post: { requestBody: json(object({ user: ref('User') })), ...data(ref('User')) } },
      '/users/{login}': {
        get: data(ref('User')),
        put: { requestBody: json(ref('User')), responses: { 200: {}, 201: {} } },
        delete: gives(object({ deleted: { const: true } })),
      },
      '/users/{login}/notes': {
        get: gives({ type: 'array', items: object({ text: STRING }) }),
        post: { requestBody: json(object({ text: STRING })), ...gives(ref('Note')) },
      },
      '/users/{login}/notes/{note_id}': { get: gives(ref('Note')) },
      '/countries/{code}': { get: gives(object({ code: STRING })) },
    },
    schemas,
  );
  const server = await serveApi(api, { remember: true });
  for (const login of ['ann', '__proto__']) {
    const user = { login, age: 3 };
    expect((await server.call('/users', { json: { user } })).json).toEqual({ data: user });
    expect((await server.call('/users', { json: { user } })).status).toBe(409);
    expect((await server.call(`/users/${login}`, { method: 'PUT', json: { login } })).status).toBe(200);
    expect((await server.call(`/users/${login}`)).json).toEqual({ data: { login } });
  }
  expect((await server.call('/users/bob', { method: 'PUT', json: { login: 'bob' } })).status).toBe(201);

  const note = (await server.call('/users/ann/notes', { json: { text: 'hi' } })).json;
  expect(note).toEqual({ id: expect.stringMatching(/^[\da-f-]{36}$/), text: 'hi' });
  expect((await server.call(`/users/ann/notes/${note.id}`)).json).toEqual(note);
  expect((await server.call('/users/ann/notes')).json).toEqual([{ text: 'hi' }]);
  expect((await server.call('/users/bob/notes')).json).toEqual([]);
  expect((await server.call('/users/ann', { method: 'DELETE' })).json).toEqual({ deleted: true });
  expect((await server.call('/users/ann/notes')).json).toEqual([]);
  expect((await server.call('/countries/de')).status).toBe(200);
});
