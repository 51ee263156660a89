// What WireMock does. The unit tests ask it of us, and test/e2e/wiremock.test.js of WireMock itself too.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { eventually } from '../../support/cli.js';
import { BYTES, caseName, LONG } from './folder.js';
import { MATCHES } from './match-cases.js';
import { CALL, TEMPLATES } from './template-cases.js';

/** Sends `url` exactly as it is written. `json` is a body to send as JSON. */
export async function call(origin, given) {
  const {
    url = '/',
    method = 'GET',
    headers,
    json,
    body = json && JSON.stringify(json),
  } = typeof given === 'string' ? { url: given } : given;
  const response = await new Promise((resolve, reject) =>
    request(origin, { path: url, method, headers }, resolve).on('error', reject).end(body),
  );
  const bytes = await buffer(response);
  const text = bytes.toString();
  return {
    status: response.statusCode,
    statusText: response.statusMessage,
    headers: response.headers,
    bytes,
    text,
    get json() {
      return JSON.parse(text);
    },
  };
}

/** A server for proxies and webhooks to call. It answers with what it got, and keeps that in `got`. */
export async function startTarget() {
  const got = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    got.push({ method, url, a: headers['x-a'], b: headers['x-b'], body: String(await buffer(incoming)) });
    outgoing.writeHead(202, { 'content-type': 'application/json' }).end(JSON.stringify(got.at(-1)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, got, close };
}

const withHeaders = (headers, given) => {
  const options = typeof given === 'string' ? { url: given } : given;
  return { ...options, headers: { ...headers, ...options.headers } };
};

/** `server()` gives the `origin` of a server of `writeFolder`, and the `target` that it was written for. */
export function itServesTheFolder(server) {
  const send = (given) => call(server().origin, given);
  const textsOf = async (...urls) => {
    const texts = [];
    for (const url of urls) texts.push((await send(url)).text);
    return texts;
  };

  it.each(Object.keys(MATCHES))('matches %s', async (topic) => {
    const wrong = [];
    for (const [n, [pattern, takes, refuses]] of MATCHES[topic].entries())
      for (const given of [...takes, ...refuses]) {
        const { status } = await send(withHeaders({ host: caseName(topic, n) }, given));
        const isRight = takes.includes(given) ? status === 203 : status === 404 || status === 403;
        if (!isRight) wrong.push(`${status} for ${JSON.stringify(given)} on ${JSON.stringify(pattern)}`);
      }
    expect(wrong).toEqual([]);
  });

  it.each(Object.keys(TEMPLATES))('fills in templates: %s', async (topic) => {
    const wrong = [];
    for (const [n, [template, expected]] of TEMPLATES[topic].entries()) {
      const { status, text } = await send(withHeaders({ 'x-case': caseName(topic, n) }, CALL));
      if ((status === 200 ? text : status) !== expected) wrong.push({ template, expected, got: text });
    }
    expect(wrong).toEqual([]);
  });

  it('sends the status, headers and bytes of a mapping, and no type of its own', async () => {
    const plain = await send('/plain');
    expect(plain.headers).toMatchObject({
      'matched-stub-id': '11111111-1111-1111-1111-111111111111',
      'matched-stub-name': 'Plain ?',
    });
    expect(await send('/full')).toMatchObject({
      status: 299,
      statusText: 'Fine',
      headers: { a: '1, 2', b: '5' },
      text: 'é',
    });
    expect(await textsOf('/json', '/json-text', '/lenient', '/file', '/both', '/untemplated')).toEqual([
      '{"a":[1,null],"b":"\\uD83D\\uDE00\\u001F"}',
      '"a"',
      '{"b":1.10,"2":12345678901234567890}',
      '{ "a": 1 }',
      'inline',
      '{{request.path}}',
    ]);
    expect((await send('/base64')).bytes).toEqual(BYTES);
    for (const url of ['/plain', '/json', '/file', '/base64', '/templated-json'])
      expect([url, (await send(url)).headers['content-type']]).toEqual([url, undefined]);
  });

  it('fills in headers, files and the names of files', async () => {
    expect(await send('/templated-json')).toMatchObject({
      status: 201,
      text: '{"n":"2"}',
      headers: { a: 'GET, b', b: 'c' },
    });
    expect(
      await textsOf('/templated-latin', '/templated-file', '/users/ada', '/verbatim-file?q=users/ada.txt'),
    ).toEqual([
      'éGET',
      '|templated-file|/templated-file',
      'ada|users|/users/ada',
      '{{request.path.name}}|{{request.path.[0]}}|{{request.path}}',
    ]);
    expect((await send('/verbatim-file?q=bytes.bin')).bytes).toEqual(BYTES);
    expect((await send('/long')).text).toBe(`GET${LONG} {{x}}${LONG}${LONG}GET`);
    expect((await send('/latin-file')).text).toBe('\ufffd GET');
    const upload = {
      url: '/parts',
      method: 'POST',
      headers: { 'content-type': 'multipart/form-data; boundary=b' },
      body: '--b\r\nContent-Disposition: form-data; name="a"\r\nContent-Type: text/plain\r\n\r\nx\r\n--b--\r\n',
    };
    expect((await send(upload)).text).toBe('a=x text/plain false');
  });

  it.each(['/missing', '/outside', '/users/bob', '/verbatim-file?q=../mappings/a.json'])(
    'fails %s for want of its file',
    async (url) => {
      expect((await send(url)).status).toBe(500);
    },
  );

  it('takes the lowest priority, then the newest, and follows scenarios', async () => {
    expect(await textsOf('/tie', '/rank', '/steps', '/steps', '/steps', '/steps')).toEqual([
      'newer',
      'four',
      'first',
      'second',
      'first',
      'second',
    ]);
  });

  it.each(['/fixed-delay', '/curved-delay', '/dribble'])('makes %s wait', async (url) => {
    const start = performance.now();
    expect((await send(url)).status).toBe(200);
    expect(performance.now() - start).toBeGreaterThan(195);
  });

  it.each([
    ['CONNECTION_RESET_BY_PEER', /ECONNRESET/],
    ['EMPTY_RESPONSE', /socket hang up/],
    ['MALFORMED_RESPONSE_CHUNK', /Parse Error|aborted/],
    ['RANDOM_DATA_THEN_CLOSE', /Parse Error/],
  ])('breaks the connection: %s', async (fault, error) => {
    await expect(send(`/${fault}`)).rejects.toThrow(error);
  });

  it('forwards calls', async () => {
    expect(
      await send({ url: '/proxy/a?b=1', method: 'POST', body: 'c', headers: { 'x-b': 'gone' } }),
    ).toMatchObject({
      status: 202,
      headers: { 'x-own': 'own', 'content-type': 'application/json' },
      text: '{"method":"POST","url":"/v2/a?b=1","a":"added","body":"c"}',
    });
    expect((await send('/templated-proxy?to=x')).json).toEqual({
      method: 'GET',
      url: '/x/templated-proxy?to=x',
      a: 'GET',
      body: '',
    });
  });

  it('sends webhooks', async () => {
    const { got } = server().target;
    got.length = 0;
    expect((await send({ url: '/hook', method: 'POST', json: { id: 7 } })).text).toBe('{{kept}}');
    await eventually(() => expect(got).toEqual([{ method: 'PUT', url: '/hooked/7', a: 'x', body: 'POST' }]));
    await send('/plain-hook');
    await eventually(() => expect(got[1]).toEqual({ method: 'POST', url: '/plain-hooked', body: 'b' }));
  });
}
