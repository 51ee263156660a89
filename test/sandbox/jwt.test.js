import { generateKeyPairSync } from 'node:crypto';
import { createLocalJWKSet, decodeJwt, jwtVerify, SignJWT, UnsecuredJWT } from 'jose';
import { generate } from 'selfsigned';
import { describe, expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { sandboxForFile } from '../support/evaluate.js';
import { serve } from '../support/server.js';

const { evaluate } = sandboxForFile();
const sign = (...values) => evaluate('jwt.sign', ...values);
const verify = (...values) => evaluate('jwt.verify', ...values);

const secret = 'sécret';
const secretBytes = Buffer.from(secret);
const PAIRS = {
  RS256: generateKeyPairSync('rsa', { modulusLength: 2048 }),
  ES256: generateKeyPairSync('ec', { namedCurve: 'P-256' }),
};
const pem = (key) => key.export({ format: 'pem', type: key.type === 'public' ? 'spki' : 'pkcs8' });
const jwk = (key) => key.export({ format: 'jwk' });
const joseToken = (claims, key = secretBytes, header = {}) =>
  new SignJWT(claims).setProtectedHeader({ alg: 'HS256', ...header }).sign(key);
const now = () => Math.floor(Date.now() / 1000);

describe('jose and jwt read each other’s tokens', () => {
  test('with a secret', async () => {
    const options = { secret, issuer: 'i', audience: ['a'], subject: 'zoë', expiresIn: '15m', keyId: 'k' };
    const token = await sign({ role: '€' }, { ...options, header: { typ: 'at+jwt' } });
    const { payload, protectedHeader } = await jwtVerify(token, secretBytes, { maxTokenAge: 60 });
    const { iat } = payload;
    expect(payload).toEqual({ role: '€', iss: 'i', aud: ['a'], sub: 'zoë', iat, exp: iat + 900 });
    expect(protectedHeader).toEqual({ alg: 'HS256', typ: 'at+jwt', kid: 'k' });
    expect(await verify(await joseToken(payload), { secret, issuer: 'i', audience: 'a' })).toEqual(payload);
  });

  test.each(Object.keys(PAIRS))('with a given %s key, as PEM or JWK', async (alg) => {
    const { privateKey, publicKey } = PAIRS[alg];
    const theirs = await joseToken({ sub: 'ann' }, privateKey, { alg });
    for (const written of [pem, jwk, (key) => pem(key).replace(/^/gm, '    ')]) {
      const ours = await sign({ sub: 'ann' }, { key: written(privateKey) });
      expect((await jwtVerify(ours, publicKey)).protectedHeader.alg).toBe(alg);
      expect(await verify(theirs, { key: written(publicKey) })).toEqual({ sub: 'ann' });
    }
    expect(await evaluate('jwt.jwks', { key: pem(privateKey), keyId: 'k' })).toEqual({
      keys: [{ ...jwk(publicKey), kid: 'k', alg, use: 'sig' }],
    });
  });

  test.each([
    [undefined, 'RS256'],
    ['ES256', 'ES256'],
  ])("with the server's own key, given the algorithm %s", async (algorithm, alg) => {
    const [token, jwks] = [await sign({ sub: 'ann' }, { algorithm }), await evaluate('jwt.jwks')];
    expect((await jwtVerify(token, createLocalJWKSet(jwks))).protectedHeader.alg).toBe(alg);
    expect(jwks.keys.filter((key) => 'd' in key)).toEqual([]);
    expect((await verify(token)).sub).toBe('ann');
  });

  test('with a certificate', async () => {
    const { private: key, cert } = await generate([{ name: 'commonName', value: 'idp' }], { keyType: 'ec' });
    expect((await verify(await sign({ n: 1 }, { key }), { key: cert })).n).toBe(1);
  });

  test("with a provider's set, by kid", async () => {
    const { privateKey, publicKey } = PAIRS.ES256;
    const keys = [jwk(generateKeyPairSync('ed25519').publicKey), jwk(PAIRS.RS256.publicKey), jwk(publicKey)];
    const key = { keys: keys.map((each, at) => ({ ...each, kid: `k${at}` })) };
    const token = (kid) => joseToken({ n: 1 }, privateKey, { alg: 'ES256', kid });
    expect(await verify(await token('k2'), { key })).toEqual({ n: 1 });
    await expect(verify(await token('old'), { key })).rejects.toThrow('an unknown key, "old"');
  });
});

describe('jwt.verify', () => {
  const publicPem = pem(PAIRS.RS256.publicKey);
  const rsaToken = () => joseToken({}, PAIRS.RS256.privateKey, { alg: 'RS256' });
  const withSpareBit = (token) => token.slice(0, -1) + String.fromCharCode(token.at(-1).charCodeAt(0) + 1);
  test.each([
    ['no token', 'malformed', () => null],
    ['a whole header', 'malformed', async () => `Bearer ${await joseToken({})}`],
    ['parts that are not JSON', 'malformed', () => 'a.b.c'],
    ['an exp that is text', 'malformed', () => sign({ exp: 'never' }, { secret })],
    ['an unknown extension', 'malformed', () => sign({}, { secret, header: { crit: ['x'], x: 1 } })],
    ['no signature', 'algorithm', () => new UnsecuredJWT({}).encode()],
    [
      'a public key as the secret',
      'algorithm',
      () => joseToken({}, Buffer.from(publicPem)),
      { key: publicPem },
    ],
    ['another secret', 'signature', () => joseToken({}, Buffer.from('other'))],
    ['another key', 'signature', rsaToken, {}],
    ['a changed last character', 'signature', async () => withSpareBit(await rsaToken()), { key: publicPem }],
    ['a short signature', 'signature', async () => (await sign({}, { algorithm: 'ES256' })).slice(0, -6), {}],
    ['an exp of now', 'expired', () => joseToken({ exp: now() })],
    ['a negative expiresIn', 'expired', () => sign({}, { secret, expiresIn: '-1m' })],
    ['an nbf to come', 'premature', () => joseToken({ nbf: now() + 600 })],
    ['another issuer', 'issuer', () => joseToken({ iss: 'a' }), { secret, issuer: ['b', 'c'] }],
    ['no audience', 'audience', () => joseToken({}), { secret, audience: 'a' }],
  ])('refuses %s as %s', async (_, code, token, options = { secret }) => {
    await expect(verify(await token(), options)).rejects.toMatchObject({ name: 'JwtError', code });
  });

  test('allows for clocks that differ', async () => {
    const claims = { exp: now() - 60, nbf: now() + 60 };
    expect(await verify(await joseToken(claims), { secret, clockTolerance: '5m' })).toEqual(claims);
  });
});

test.each([
  ["sign({}, 'secret')", 'the options must be an object, such as { secret } or { key }'],
  ['sign({}, { secret: undefined })', 'the secret must be text or bytes, not undefined'],
  ["sign({}, { secret: '' })", 'the secret is empty'],
  ["sign({}, { secret: 's', algorithm: 'RS256' })", 'a secret signs with HS256, not "RS256"'],
  [
    "sign({}, { secret: 's', expiresIn: '60' })",
    `expiresIn must be seconds, or a duration such as '15m', not "60"`,
  ],
  ["sign({}, { key: 'word' })", 'the key must be PEM or a JWK, not other text; for HS256, use secret'],
  ["sign({}, { key: '-----BEGIN PRIVATE KEY-----' })", 'the key cannot be read'],
  ['sign({}, { key: jwt.jwks().keys[0] })', 'the key is public'],
  ["verify('', { audiance: 'a' })", 'jwt.verify has no option "audiance"'],
])('jwt.%s is a mistake of the script', async (call, message) => {
  await expect(evaluate(`() => jwt.${call}`)).rejects.toThrow(message);
});

describe("the server's own keys", () => {
  test('come to the first calls, although they catch errors, and each changes the state once', async () => {
    const server = await serve({
      response: `() => {
        state.n = (state.n ?? 0) + 1;
        console.log('ran');
        try { return jwt.sign({ n: state.n }); } catch { return 'caught'; }
      }`,
    });
    const tokens = (await atOnce(8, (_, agent) => server.call('/', { agent }))).map(({ text }) => text);
    expect(tokens.map((token) => decodeJwt(token).n).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    expect(new Set(tokens.map((token) => token.split('.')[0])).size).toBe(1);
    expect((await server.calls()).map(({ logs }) => logs)).toEqual(Array(8).fill(['ran']));
  });

  test('are the same in a predicate, in a draft and after a script has broken the sandbox', async () => {
    const token = await sign({});
    const mock = { path: '/keys', predicate: '() => jwt.jwks()', response: '() => jwt.jwks()' };
    const hog = {
      path: '/hog',
      response: '() => { for (const all = []; ; ) all.push(Array(1e6).fill(1)); }',
    };
    const server = await serve([mock, hog, { path: '/verify', response: 'req => jwt.verify(req.text)' }], {
      limits: { scriptMemoryBytes: 2 ** 24 },
    });
    const { text } = await server.call('/keys');
    expect((await server.call('/hog')).text).toContain('memory');
    expect((await server.call('/keys')).text).toBe(text);
    const tried = await server.control('/api/try', { json: { mock, request: { path: '/keys' } } });
    expect(tried.json.response.body).toBe(text);
    expect((await server.call('/verify', { body: token })).text).toContain('signed with an unknown key');
  });
});
