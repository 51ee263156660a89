import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { send, serve } from '../../support/server.js';
import { restarted, standIn } from '../stand-in.js';

const MODEL = 'org.mockserver.model.';

/** Connects as MockServer's clients do. `answer` gets each message's value, and gives a type and a value. */
async function addCallback(server, path, action, answer) {
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}/_mockserver_callback_websocket`);
  onTestFinished(() => socket.terminate());
  const valueOf = (data) => JSON.parse(JSON.parse(data).value);
  const { clientId } = valueOf((await once(socket, 'message'))[0]);
  socket.on('message', (data) => {
    const [type, value] = answer(valueOf(data), socket) ?? [];
    if (type) socket.send(JSON.stringify({ type, value: JSON.stringify(value) }));
  });
  const [[key, more]] = Object.entries(action);
  const json = { httpRequest: { path }, [key]: { clientId, ...more } };
  expect((await server.admin('/mockserver/expectation', { method: 'PUT', json })).status).toBe(201);
  return socket;
}

const RESPOND = { httpResponseObjectCallback: {} };
const idOf = ({ headers: { WebSocketCorrelationId } }) => ({ WebSocketCorrelationId });

test('a client answers calls over its WebSocket, on both schemes, until it is dismissed', async () => {
  const server = await standIn('mockserver');
  const socket = await addCallback(server, '/.*', RESPOND, (request) => [
    `${MODEL}HttpResponse`,
    { statusCode: 202, headers: { ...idOf(request), 'X-A': ['1', '2'] }, body: { seen: request } },
  ]);
  const replies = await Promise.all([
    server.call('/?a=1'),
    send(`https://127.0.0.1:${server.port}/a%20b`, { body: 'tea', rejectUnauthorized: false }),
  ]);
  expect(replies).toMatchObject([
    {
      status: 202,
      headers: { 'x-a': '1, 2' },
      json: { seen: { path: '/', queryStringParameters: { a: ['1'] }, secure: false } },
    },
    {
      json: {
        seen: { method: 'POST', path: '/a%20b', body: 'tea', secure: true, remoteAddress: '127.0.0.1' },
      },
    },
  ]);
  expect(Object.keys(replies[0].json.seen.headers)).toEqual(['Host', 'WebSocketCorrelationId']);
  expect(replies[0].rawHeaders.join()).not.toMatch(/correlation|nosniff/i);

  const retrieve = async (type) =>
    (await server.admin(`/mockserver/retrieve?type=${type}`, { method: 'PUT' })).json;
  expect(await retrieve('request_responses')).toMatchObject(
    Array(2).fill({ httpResponse: { statusCode: 202 } }),
  );
  expect(await retrieve('recorded_expectations')).toEqual([]);
  await Promise.all([once(socket, 'close'), server.admin('/mockserver/reset', { method: 'PUT' })]);
});

test('a callback that fails, answers wrongly, leaves or is gone gives 404', async () => {
  const server = await standIn('mockserver');
  await addCallback(server, '/.*', RESPOND, (request, socket) => {
    const { WebSocketCorrelationId } = idOf(request);
    socket.send('not JSON');
    if (request.path === '/leaves') return socket.close();
    return request.path === '/throws'
      ? [
          'org.mockserver.serialization.model.WebSocketErrorDTO',
          { message: 'no tea', webSocketCorrelationId: WebSocketCorrelationId[0] },
        ]
      : [`${MODEL}HttpResponse`, { headers: idOf(request), status: 200 }];
  });
  expect(await server.call('/throws')).toMatchObject({ status: 404, text: 'no tea' });
  for (const path of ['/misspelt', '/leaves', '/gone']) expect((await server.call(path)).status).toBe(404);
  expect(server.logged.join()).toMatch(/status: unknown key.*has left.*is not connected/s);
  expect((await (await restarted(server, 'mockserver')).call('/gone')).status).toBe(404);
});

test('a client changes a call before it is forwarded, and the response after', async () => {
  const target = await serve({
    compress: true,
    headers: { 'set-cookie': 'a=1; Path=/' },
    response: 'req => [req.url, req.text]',
  });
  const server = await standIn('mockserver');
  const action = { httpForwardObjectCallback: { responseCallback: true } };
  await addCallback(server, '/.*', action, ({ httpRequest, httpResponse, ...request }) => {
    if (httpResponse)
      return [
        `${MODEL}HttpResponse`,
        {
          ...httpResponse,
          headers: { ...httpResponse.headers, ...idOf(httpRequest), 'X-Asked': [httpRequest.path] },
        },
      ];
    const headers = { ...request.headers, Host: [`127.0.0.1:${target.port}`] };
    return [
      `${MODEL}HttpRequest`,
      request.path === '/loop' ? request : { ...request, path: '/new', headers },
    ];
  });
  const headers = { 'content-type': 'application/json', 'accept-encoding': 'gzip' };
  expect(await server.call('/old?a=1', { body: '{"a":  1}', headers })).toMatchObject({
    text: JSON.stringify(['/new?a=1', '{"a":  1}']),
    headers: { 'x-asked': '/new', 'set-cookie': ['a=1; Path=/'] },
  });
  expect((await server.call('/loop')).status).toBe(508);
});

test('the WebSocket needs the token', async () => {
  const server = await standIn('mockserver', { token: 'secret' });
  await expect(addCallback(server, '/', RESPOND)).rejects.toThrow('401');
});
