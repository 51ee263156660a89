import { createHash, createHmac } from 'node:crypto';
import fc from 'fast-check';
import { WSSecurity } from 'soap';
import { describe, expect, test } from 'vitest';
import { sandboxForFile } from '../support/evaluate.js';
import { folderWith, serve } from '../support/server.js';

const { answerOf, evaluate } = sandboxForFile();

describe('crypto', () => {
  test('hashes and signs as node:crypto does', async () => {
    const text = fc.string({ unit: 'binary', maxLength: 300, size: 'max' });
    const algorithm = fc.constantFrom('md5', 'sha1', 'sha256', 'sha384', 'sha512');
    const encoding = fc.constantFrom('hex', 'base64', 'base64url');
    const cases = fc.sample(fc.tuple(algorithm, text, text, encoding), 150);
    cases.push(['sha256', '', '', 'hex'], ['sha1', 'k', 'half \ud83d', 'hex']);
    const results = await evaluate(
      `(cases) => cases.map(([algorithm, key, data, encoding]) =>
        [crypto.hash(algorithm, data, encoding), crypto.hmac(algorithm, key, data, encoding)])`,
      cases,
    );
    expect(results).toEqual(
      cases.map(([name, key, data, as]) => [
        createHash(name).update(data).digest(as),
        createHmac(name, key).update(data).digest(as),
      ]),
    );
  });

  test('takes and gives bytes, and gives hex by default', async () => {
    const body = Buffer.from([0, 255, 128, 10]);
    const response = `(req, context) => context.crypto.hmac('SHA-256', crypto.hash('md5', 'k', 'bytes'), req.bytes.subarray(1))`;
    const key = createHash('md5').update('k').digest();
    expect((await answerOf({ response }, { body })).text).toBe(
      createHmac('sha256', key).update(body.subarray(1)).digest('hex'),
    );
  });

  test('gives random values', async () => {
    const [ids, numbers] = await evaluate(
      '() => [[crypto.randomUUID(), crypto.randomUUID()], [...crypto.getRandomValues(new Uint32Array(8))]]',
    );
    expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(ids[1]).not.toBe(ids[0]);
    expect(new Set(numbers).size).toBe(8);
  });

  test.each([
    ["hash('sha3', '')", 'the algorithm must be one of md5, sha1, sha256, sha384, sha512, not "sha3"'],
    ["hash('md5', '', 'utf8')", 'the encoding must be one of hex, base64, base64url, bytes, not "utf8"'],
    ["hash('md5', { a: 1 })", 'the data must be text or bytes, not an object'],
    ["hmac('md5', undefined, '')", 'the key must be text or bytes, not undefined'],
    ['getRandomValues(new Uint8Array(65537))', 'up to 65536 bytes'],
  ])('refuses %s', async (call, message) => {
    await expect(evaluate(`() => crypto.${call}`)).rejects.toThrow(message);
  });
});

describe('req.wsse', () => {
  const WSSE = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
  const response = `({ wsse }) => [wsse && [wsse.username, ...['pä<ss', 'other', '', undefined].map(wsse.check)]]`;
  async function tokenIn(header) {
    const body = `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
      <soap:Header>${header}</soap:Header><soap:Body><a/></soap:Body></soap:Envelope>`;
    return (await answerOf({ response }, { body })).json[0];
  }
  const security = (content, namespace = WSSE) =>
    `<Security xmlns="${namespace}"><UsernameToken><Username>ann</Username>${content}</UsernameToken></Security>`;

  test.each(['PasswordText', 'PasswordDigest'])("checks node-soap's %s", async (passwordType) => {
    const header = new WSSecurity('a&b', 'pä<ss', { passwordType }).toXML();
    expect(await tokenIn(header)).toEqual(['a&b', true, false, false, false]);
  });

  test('takes a password without a type as text', async () => {
    expect(await tokenIn(security('<Password>pä&lt;ss</Password>'))).toEqual([
      'ann',
      true,
      false,
      false,
      false,
    ]);
  });

  test.each([
    ['no password', ''],
    ['the text "undefined"', '<Password>undefined</Password>'],
    ['a plain password marked as a digest', '<Password Type="#PasswordDigest">pä&lt;ss</Password>'],
    ['a nonce that is not base64', '<Password Type="#PasswordDigest">x</Password><Nonce>!</Nonce>'],
  ])('passes no check with %s', async (_, content) => {
    expect(await tokenIn(security(content))).toEqual(['ann', false, false, false, false]);
  });

  test('is null without a token', async () => {
    expect(await tokenIn('')).toBeNull();
    expect(await tokenIn(security('', 'urn:other'))).toBeNull();
    expect((await answerOf({ response }, { json: {} })).json).toEqual([null]);
  });
});

test("a user's own import or variable hides the sandbox's, also after a restart", async () => {
  const root = folderWith({
    'own.ts': `const URL = 'url'; function structuredClone() { return 'clone'; }
      export const sign = () => URL + structuredClone();`,
    'uses.ts': `import { crypto } from 'mockwright'; export default (text: string) => crypto.hash('md5', text);`,
  });
  const imports = { jwt: 'own.ts', md5: 'uses.ts' };
  const response = `(req, context) => { const crypto = 'mine'; return [jwt.sign(), crypto, md5(''), typeof context.jwt.verify]; }`;
  const expected = ['urlclone', 'mine', 'd41d8cd98f00b204e9800998ecf8427e', 'function'];
  const server = await serve({ imports, response }, { root });
  expect((await server.call('/')).json).toEqual(expected);
  expect((await (await server.restart()).call('/')).json).toEqual(expected);
});

test('the libraries give a script nothing of the host, and nothing shared that can be changed', async () => {
  const found = await evaluate(`() => {
    const thrown = (action) => { try { action(); } catch (error) { return error; } };
    const make = () => {
      const url = new URL('http://a/b?c=d');
      return [crypto, jwt, URL, URLSearchParams, structuredClone, url, url.searchParams, url.searchParams.keys(),
        jwt.jwks(), thrown(() => jwt.sign({}, { key: '-----BEGIN X' })), thrown(() => new URL('')), $jwt, $url];
    };
    const reach = (root) => {
      const seen = new Set([root]);
      for (const value of seen) {
        const parts = Reflect.ownKeys(value).flatMap((key) => Object.values(Object.getOwnPropertyDescriptor(value, key)));
        for (const part of [Object.getPrototypeOf(value), ...parts]) if (Object(part) === part) seen.add(part);
      }
      return seen;
    };
    const [first, second] = [reach(make()), reach(make())];
    const shared = [...first].filter((value) => second.has(value));
    return {
      isWide: shared.length > 200,
      mutable: shared.filter((value) => !Object.isFrozen(value)).map(Object.keys),
      foreign: [...first].filter((value) => !(value instanceof Object) && Object.getPrototypeOf(value) !== null).length,
      hostFrames: /node:|dist/.test(thrown(() => jwt.sign({}, { key: '-----BEGIN X' })).stack),
    };
  }`);
  expect(found).toMatchObject({ isWide: true, mutable: [], hostFrames: false, foreign: 0 });
});
