import { expect, test } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { serve } from '../support/server.js';

test("every script and template of a mock reads its vars, and no other mock's", async () => {
  const first = await serve(`
    - path: /script
      vars: { limit: 3, tiers: [{ name: gold }] }
      predicate: (req, { vars }) => req.query.n <= vars.limit
      responseHeaders: "(req, { vars }) => ({ 'x-limit': vars.limit })"
      response: (req, context) => context.vars
      unmatched: { template: true, body: 'at most {{ vars.limit }}' }
    - path: /template
      vars: { id: 1234567890123456789012, code: '7', tiers: [{ name: 'a"{{ now }}' }] }
      template: true
      body: '{ "id": {{ vars.id }}, "code": {{ vars.code }}, "tier": "{{ vars.tiers[0].name }}", "none": {{ vars.none | default(0) }} }'
    - path: /none
      response: (req, { vars }) => vars
  `);
  const server = await first.restart('yaml');
  expect(await server.call('/script?n=3')).toMatchObject({
    headers: { 'x-limit': '3' },
    text: '{"limit":3,"tiers":[{"name":"gold"}]}',
  });
  expect((await server.call('/script?n=4')).text).toBe('at most 3');
  expect((await server.call('/template')).text).toBe(
    '{ "id": 1234567890123456789012, "code": "7", "tier": "a\\"{{ now }}", "none": 0 }',
  );
  expect((await server.call('/none')).text).toBe('{}');
});

test('a script cannot change its vars, and an edit of the mock can', async () => {
  const mock = {
    name: 'm',
    response: '(req, { vars }) => { if (req.query.add) vars.list.push(1); return vars.list }',
  };
  const server = await serve({ ...mock, vars: { list: [0] } });
  expect((await server.call('/?add=1')).json.detail).toContain('not extensible');
  expect((await server.call('/')).json).toEqual([0]);
  await server.control('/api/mocks/m', { method: 'PUT', json: { ...mock, vars: { list: [2] } } });
  expect((await server.call('/')).json).toEqual([2]);
});

test('a slip in vars is found when the mock is added', async () => {
  const server = await serve();
  const using = (name, vars) => server.refusal({ vars, template: true, body: `{{ ${name} }}` });
  expect(await using('vars.limt', { limit: 3 })).toContain(
    'there is no variable "limt"; did you mean "limit"?',
  );
  expect(await using('vars.a.b', { a: 3 })).toContain('there is no vars.a.b');
  expect(await using('vars.a', undefined)).toContain("add it to the mock's vars");
  expect(await server.refusal({ vars: [1] })).toContain('vars: got a list');
});

test("a test's values reach its functions through vars", async () => {
  const server = await serve();
  const client = new MockwrightClient(server.controlUrl);
  const [price, id] = [7, 'A-1'];
  await expect(client.addMock({ response: () => price })).rejects.toThrow(
    'vars: { price }, and read it with (req, { vars }) => vars.price',
  );
  await client.addMock({ vars: { price }, response: (req, { vars }) => vars.price });
  for (const sku of [id, 'B-2']) expect((await server.call('/', { json: { sku } })).json).toBe(7);

  const predicate = (req, { vars }) => req.json.sku === vars.id;
  expect((await client.verify({ predicate, vars: { id }, times: 1 })).count).toBe(1);
  await expect(client.verify({ predicate, vars: { id: 'C-3' } })).rejects.toThrow('with vars {"id": "C-3"}');
  const sequence = [{ predicate }, { predicate, vars: { id: 'B-2' } }];
  expect((await client.verify({ sequence, vars: { id } })).count).toBe(2);
});
