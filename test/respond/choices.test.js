import { describe, expect, test } from 'vitest';
import { envelope, STARTS } from './sockets.js';

async function textsOf(server, path, count) {
  const texts = [];
  while (texts.length < count) texts.push((await server.call(path)).text);
  return texts.join('');
}

const letters = [{ body: 'a' }, { body: 'b' }, { body: 'c' }];

describe.each(STARTS)('%s', (_, start) => {
  test('the first response whose condition holds is sent, and takes the rest from its mock', async () => {
    const server = await start({
      path: '/u/:id',
      statusCode: 404,
      headers: { a: 'mock', b: 'mock' },
      cookies: { c: '1', d: '1' },
      body: 'nobody',
      template: true,
      responses: [
        {
          when: { params: { id: '1' } },
          statusCode: 200,
          headers: { B: 'own' },
          cookies: { d: '2' },
          body: 'user {{request.params.id}}',
        },
        { when: { query: { q: '*' } }, statusCode: 410 },
        { when: { json: { run: true } }, response: "() => 'scripted'" },
      ],
    });
    expect(await server.call('/u/1?q=1')).toMatchObject({
      status: 200,
      text: 'user 1',
      headers: { a: 'mock', b: 'own', 'set-cookie': ['c=1', 'd=2'] },
    });
    expect(await server.call('/u/2?q=1')).toMatchObject({ status: 410, text: 'nobody' });
    expect((await server.call('/u/2', { json: { run: true } })).text).toBe('scripted');
    expect(await server.call('/u/2')).toMatchObject({ status: 404, text: 'nobody' });
  });

  test('a sequence stays on its last response, and a cycle starts again', async () => {
    const server = await start([
      { path: '/sequence', responses: letters },
      { path: '/cycle', responses: letters, choose: 'cycle' },
    ]);
    expect(await textsOf(server, '/sequence', 5)).toBe('abccc');
    expect(await textsOf(server, '/cycle', 5)).toBe('abcab');
  });

  test('a cycle is exact under concurrent calls', async () => {
    const server = await start({ responses: [...letters, { response: "() => 'd'" }], choose: 'cycle' });
    const replies = await Promise.all(Array.from({ length: 12 }, () => server.call('/')));
    expect(
      replies
        .map(({ text }) => text)
        .sort()
        .join(''),
    ).toBe('aaabbbcccddd');
  });

  test('weights share out the calls', async () => {
    const server = await start(
      { responses: [{ body: 'a', weight: 4 }, { body: 'b' }, { body: 'c', weight: 0 }] },
      { seed: 1 },
    );
    const texts = await textsOf(server, '/', 200);
    expect(texts).not.toContain('c');
    expect(Math.abs(texts.replaceAll('b', '').length - 160)).toBeLessThan(25);
  });

  test('a request that lacks what is required gets a 400 with every reason', async () => {
    const require = { headers: { 'x-key': '*' }, text: { contains: 'please' } };
    const server = await start([
      { path: '/rest', require, body: 'ok' },
      { path: '/ws', require, soap: true },
    ]);
    const { status, json } = await server.call('/rest', { body: 'now' });
    expect([status, ...json.reasons]).toEqual([
      400,
      expect.stringContaining('x-key'),
      expect.stringContaining('please'),
    ]);
    expect((await server.calls())[0].validationErrors).toEqual(json.reasons);
    expect((await server.call('/rest', { body: 'please', headers: { 'x-key': '1' } })).text).toBe('ok');
    expect(await server.call('/ws', { body: envelope('<a/>') })).toMatchObject({
      status: 400,
      text: expect.stringMatching(/:Client<.*x-key/s),
    });
  });

  test('invalid shapes the refusal', async () => {
    const requirements = [
      { match: { headers: { a: '*' } }, reason: 'no "a"' },
      { match: { headers: { b: '*' } }, reason: 'no b' },
    ];
    const server = await start([
      { path: '/json', requirements, template: true, invalid: { body: { why: '{{ reasons }}' } } },
      {
        path: '/bare',
        requirements,
        soap: true,
        invalid: { template: true, body: "{{ reasons | join('\\n') }}" },
      },
      {
        path: '/status',
        schema: { type: 'object', required: ['id'] },
        invalid: { statusCode: 422, headers: { a: '1' } },
      },
    ]);
    expect(await server.call('/json')).toMatchObject({ status: 400, json: { why: ['no "a"', 'no b'] } });
    expect((await server.call('/bare')).text).toBe('no "a"\nno b');
    expect(await server.call('/status', { json: {} })).toMatchObject({
      status: 422,
      headers: { a: '1' },
      json: { reasons: [expect.stringContaining('id')] },
    });
    expect((await server.call('/status', { json: { id: 1 } })).status).toBe(200);
  });
});
