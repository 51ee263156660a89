import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeEdit } from '../../src/control/state/merge-edit.js';
import { MockwrightClient } from '../../src/index.js';
import { serve } from '../support/server.js';

const PATH = '/api/state/1';
const put = (server, body) => server.control(PATH, { method: 'PUT', body });
const patch = (server, body, type = 'application/merge-patch+json') =>
  server.control(PATH, { method: 'PATCH', body, headers: { 'content-type': type } });
const edit = (server, before, after) =>
  patch(server, JSON.stringify({ before, after }), 'application/vnd.mockwright.edit+json');
const compact = ({ text }) => text.replace(/\s/g, '');
const stored = async (server) => compact(await server.control(PATH));

test('a merge patch merges objects, removes on null and replaces the rest', async () => {
  const server = await serve();
  for (const [state, change, result] of [
    ['{"a":"b"}', '{"a":"c","b":"c"}', '{"a":"c","b":"c"}'],
    ['{"a":"b","b":"c"}', '{"a":null,"z":null}', '{"b":"c"}'],
    ['{"a":{"b":"c","k":1}}', '{"a":{"b":"d","c":null}}', '{"a":{"b":"d","k":1}}'],
    ['{"a":[{"b":"c"}]}', '{"a":[1,null,{"n":null}]}', '{"a":[1,null,{"n":null}]}'],
    ['{"e":null}', '{"a":1}', '{"e":null,"a":1}'],
    ['{"a":[1]}', '{"a":{"bb":{"ccc":null}}}', '{"a":{"bb":{}}}'],
    ['{"a":1}', '{}', '{"a":1}'],
    ['{"a":1.10}', '{"b":12345678901234567890123}', '{"a":1.10,"b":12345678901234567890123}'],
    ['{}', '{"__proto__":{"a":1},"constructor":{"b":2}}', '{"__proto__":{"a":1},"constructor":{"b":2}}'],
    ['{}', '{"before":"1","after":"2"}', '{"before":"1","after":"2"}'],
  ]) {
    await put(server, state);
    expect([compact(await patch(server, change)), await stored(server)]).toEqual([result, result]);
  }
});

test('a refused patch changes nothing', async () => {
  const server = await serve([], { limits: { stateBytes: 30 } });
  await put(server, '{"a":"0123456789"}');
  for (const body of ['[]', '1', 'null', '', '{"a":']) expect((await patch(server, body)).status).toBe(400);
  expect((await patch(server, '{"b":"0123456789"}')).status).toBe(413);
  expect((await edit(server, '{}', '[]')).status).toBe(400);
  expect((await edit(server, '{}', '{\n"a": oops}')).json.errors[0].line).toBe(2);
  const gone = await edit(server, '{"l":[{"id":1}]}', '{"b":1,"l":[{"id":1,"x":1}]}');
  expect(gone).toMatchObject({ status: 409, json: { errors: [{ field: 'l[0]' }] } });
  expect(await stored(server)).toBe('{"a":"0123456789"}');
});

test('patches and calls at the same time lose nothing', async () => {
  const server = await serve({ response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)' });
  const client = new MockwrightClient(server.controlUrl);
  const keys = Array.from({ length: 25 }, (_, at) => `k${at}`);
  await Promise.all(keys.flatMap((key) => [server.call('/'), client.patchState(server.port, { [key]: 1 })]));
  expect(await client.patchState(server.port, { k0: null })).toEqual({
    n: 25,
    ...Object.fromEntries(keys.slice(1).map((key) => [key, 1])),
  });
});

test('an edit changes only what differs from what was read', async () => {
  const server = await serve();
  // What was read, the edit, what calls have made of it meanwhile, and the result.
  for (const values of [
    ['{"a":1,"n":1}', '{"a":null,"n":1}', '{"a":1,"n":2}', '{"a":null,"n":2}'],
    ['{"a":null,"b":1}', '{"b":1,"c":{"d":null}}', '{"a":null,"x":1}', '{"x":1,"c":{"d":null}}'],
    ['{"n":1}', '{"n":50}', '{"n":2}', '{"n":50}'],
    ['{}', '{"o":{"a":1}}', '{"o":{"b":2}}', '{"o":{"b":2,"a":1}}'],
    ['{"p":1.1,"q":2.50}', '{"p":1.10,"q":2.50}', '{"p":1.1,"q":3.50}', '{"p":1.10,"q":3.50}'],
    ['{}', '{"__proto__":{"a":1}}', '{"toString":1}', '{"toString":1,"__proto__":{"a":1}}'],
    ['[1,2,3]', '[1,20,3]', '[1,2,3,4]', '[1,20,3,4]'],
    ['[1,2,3]', '[1,20,3]', '[2,3,4]', '[20,3,4]'],
    ['[1,2,3]', '[0,1,3,9]', '[1,2,3,4]', '[0,1,3,4,9]'],
    ['[1,2,3]', '[3,2,1]', '[1,2,3,4]', '[3,2,1,4]'],
    ['[1,2,3]', '[1,20,3]', '[3,1,2]', '[3,1,20]'],
    ['[1,2]', '[]', '[1,2,3]', '[3]'],
    ['[0,0,0]', '[0,5,0]', '[1,0,7]', '[1,5,7]'],
    ['[{"a":1,"n":1}]', '[{"a":2,"n":1}]', '[{"a":1,"n":2},{}]', '[{"a":2,"n":2},{}]'],
    [
      '[{"id":1,"n":1}]',
      '[{"id":1,"n":1,"x":null}]',
      '[{"id":2},{"id":1,"n":2}]',
      '[{"id":2},{"id":1,"n":2,"x":null}]',
    ],
    ['[{"id":1,"n":1}]', '[{"id":9,"n":1}]', '[{"id":1,"n":2}]', '[{"id":9,"n":2}]'],
    ['[{"id":1}]', '[]', '[{"id":2}]', '[{"id":2}]'],
  ]) {
    const [before, after, current, result] = values.map((value) => `{"v":${value}}`);
    await put(server, current);
    expect([compact(await edit(server, before, after)), await stored(server)]).toEqual([result, result]);
  }
});

test('with no call in between, an edit gives exactly the edited state', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, 2, 'a'),
      fc.array(tie('value'), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom('id', 'a', 'b'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(fc.array(value), fc.array(value), (before, after) => {
      expect(mergeEdit(before, after, before)).toEqual(after);
    }),
    { numRuns: 1000 },
  );
});
