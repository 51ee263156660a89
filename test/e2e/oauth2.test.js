import { fileURLToPath } from 'node:url';
import { createRemoteJWKSet, decodeJwt, generateKeyPair, jwtVerify, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { send } from '../support/server.js';

const file = fileURLToPath(new URL('../../mocks/oauth2.yaml', import.meta.url));
const GRANT = { grant_type: 'client_credentials' };
const LOGIN = { client_id: 'shop', client_secret: 'shop-secret' };

async function startProvider() {
  const { url } = await serveCli([file]);
  const metadata = (await send(`${url}/.well-known/oauth-authorization-server`)).json;
  return {
    metadata,
    whoami: (token) => send(`${url}/whoami`, { headers: { authorization: `Bearer ${token}` } }),
    askToken: (form, headers) =>
      send(metadata.token_endpoint, {
        body: String(new URLSearchParams(form)),
        headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
      }),
  };
}

test('jose verifies a token of the example with the keys that it publishes', async () => {
  const { metadata, askToken, whoami } = await startProvider();
  const { json, headers } = await askToken(GRANT, { authorization: `Basic ${btoa('shop:shop-secret')}` });
  expect([json.token_type, headers['cache-control']]).toEqual(['Bearer', 'no-store']);

  const keys = createRemoteJWKSet(new URL(metadata.jwks_uri));
  const { payload } = await jwtVerify(json.access_token, keys, {
    issuer: metadata.issuer,
    audience: 'orders',
  });
  expect(payload).toMatchObject({ sub: 'shop', exp: payload.iat + json.expires_in });
  expect((await whoami(json.access_token)).json).toEqual({
    client: 'shop',
    scope: 'orders:read orders:write',
  });

  const narrow = await askToken({ ...GRANT, ...LOGIN, scope: 'orders:read' });
  expect(decodeJwt(narrow.json.access_token).scope).toBe('orders:read');
});

test('the example refuses bad requests and a token of another signer', async () => {
  const { askToken, whoami } = await startProvider();
  for (const [form, status, error] of [
    [GRANT, 401, 'invalid_client'],
    [{ ...GRANT, ...LOGIN, client_secret: 'wrong' }, 401, 'invalid_client'],
    [LOGIN, 400, 'invalid_request'],
    [{ ...LOGIN, grant_type: 'password' }, 400, 'unsupported_grant_type'],
    [{ ...GRANT, ...LOGIN, scope: 'admin' }, 400, 'invalid_scope'],
  ]) {
    expect(await askToken(form)).toMatchObject({ status, json: { error } });
  }
  const { privateKey } = await generateKeyPair('RS256');
  const token = await new SignJWT({ aud: 'orders' }).setProtectedHeader({ alg: 'RS256' }).sign(privateKey);
  expect(await whoami(token)).toMatchObject({
    status: 401,
    json: { error_description: "the token's signature is wrong" },
  });
});
