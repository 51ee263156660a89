import { expect, test } from 'vitest';
import { serveFile } from './stand-in.js';

test("mmock's patterns are Go's, where a bracket in a class is plain", async () => {
  const { call } = await serveFile({
    request: { method: 'GET', path: '/a', queryStringParameters: { q: ['^[a[b]]$'] } },
    response: { body: 'go' },
  });
  expect((await call('/a?q=a%5D')).text).toBe('go');
  expect((await call('/a?q=a')).status).toBe(404);
});

test("MockServer's patterns are Java's, with comments", async () => {
  const { call } = await serveFile([
    { httpRequest: { path: '(?x) /a \\d+ # an id' }, httpResponse: { body: 'java' } },
  ]);
  expect((await call('/a12')).text).toBe('java');
  expect((await call('/a12b')).status).toBe(404);
});
