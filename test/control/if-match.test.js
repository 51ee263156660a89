import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const PATH = '/api/mocks/tea';
const change = (server, method, tag, json) =>
  server.control(PATH, { method, json, headers: tag === undefined ? {} : { 'if-match': tag } });
const tagOf = async (server, query = '') => (await server.control(PATH + query)).headers.etag;

test('a tag follows the definition, and not calls, the format or a restart', async () => {
  const server = await serve();
  const { etag } = (await server.control('/api/mocks', { json: { name: 'tea', body: 'a' } })).headers;
  expect(etag).toMatch(/^"[\w-]+"$/);
  await server.call('/');
  expect([await tagOf(server), await tagOf(server, '?format=yaml')]).toEqual([etag, etag]);
  expect(await tagOf(await server.restart())).toBe(etag);
});

test('of several saves from one version, one is taken', async () => {
  const server = await serve({ name: 'tea' });
  const tag = await tagOf(server);
  const replies = await Promise.all(['a', 'b', 'c'].map((body) => change(server, 'PUT', tag, { body })));
  expect(replies.map(({ status }) => status).sort((a, b) => a - b)).toEqual([200, 412, 412]);
  const taken = replies.find(({ status }) => status === 200);
  expect([(await server.call('/')).text, await tagOf(server)]).toEqual([taken.json.body, taken.headers.etag]);
  expect((await change(server, 'DELETE', tag)).status).toBe(412);
  expect((await change(server, 'DELETE', taken.headers.etag)).status).toBe(200);
  expect((await change(server, 'PUT', tag, {})).status).toBe(404);
});

test('If-Match is optional, and takes a list or a star', async () => {
  const server = await serve({ name: 'tea' });
  const tag = await tagOf(server);
  const statuses = [];
  for (const header of [undefined, '*', `"other", ${tag}`, `W/${tag}`, '"other"', '', tag.slice(1, -1)])
    statuses.push((await change(server, 'PUT', header, {})).status);
  expect(statuses).toEqual([200, 200, 200, 200, 412, 412, 412]);
});
