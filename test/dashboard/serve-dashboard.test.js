import { expect, test } from 'vitest';
import { send, serve } from '../support/server.js';

test('the page and its files need no token, while the API still does', async () => {
  const { controlUrl } = await serve([], { token: 'secret' });
  const { text } = await send(`${controlUrl}/`);
  const files = [...text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) =>
    send(`${controlUrl}/${path}`),
  );
  expect((await Promise.all(files)).map(({ headers }) => headers['content-type'].split(';')[0])).toEqual([
    'image/svg+xml',
    'text/css',
    'text/javascript',
  ]);
  expect((await send(`${controlUrl}/api/mocks`)).status).toBe(401);
});

test('the policy allows no inline script, other origin or frame, and has a new nonce each time', async () => {
  const server = await serve();
  const policyOf = async () => (await server.control('/')).headers['content-security-policy'];
  const policy = await policyOf();
  expect(policy.split('; ')).toEqual(
    expect.arrayContaining([
      "default-src 'none'",
      "script-src 'self'",
      "connect-src 'self'",
      "frame-ancestors 'none'",
    ]),
  );
  expect(policy).not.toContain('unsafe');
  expect(await policyOf()).not.toBe(policy);
});

test.each(['/dashboard/../cli.js', '/dashboard/..%2Fcli.js', '/dashboard/', '/dashboard/missing.js'])(
  '%s is not served',
  async (path) => {
    expect((await (await serve()).control(path)).status).toBe(404);
  },
);

test('the licences of the bundled libraries ship with them', async () => {
  const { text } = await (await serve()).control('/dashboard/licenses.txt');
  expect(text).toMatch(/== preact ==\s+The MIT License/);
  expect(text).toMatch(/== @codemirror\/view ==\s+MIT License/);
});
