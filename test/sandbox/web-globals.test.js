// Each function runs in the sandbox and here, and Node's own result is the right one.
import { expect, test } from 'vitest';
import { sandboxForFile } from '../support/evaluate.js';

const { answerOf, evaluate } = sandboxForFile();

test.each(
  Object.entries({
    'parsing URLs': () =>
      [
        'HTTP://u:p@Bücher.example:80/a/../ü b?q=ä b#x y',
        '../c?d',
        '//[::1]:8/',
        'urn:a:b',
        'http://0x7f.1',
      ].map((text) => {
        const { href, origin, host, pathname, search, hash, username } = new URL(text, 'https://h/a/b/');
        return [href, origin, host, pathname, search, hash, username];
      }),
    'editing a URL': () => {
      const url = new URL('https://app.example/back?z=1');
      url.searchParams.set('code', 'a b&c/€');
      url.searchParams.sort();
      url.port = '8443';
      return [String(url), JSON.stringify({ url }), URL.canParse('nothing'), url instanceof URL];
    },
    'search parameters': () => {
      const query = new URLSearchParams('?a=1&a=%E2%82%AC+x&b&c=%zz&d=%FF');
      return [[...query], query.getAll('a'), query.size, String(new URLSearchParams({ x: '1 2', y: '~*' }))];
    },
    cloning: () => {
      const bytes = Uint8Array.of(1, 2, 3);
      const value = {
        map: new Map([[1, new Set([bytes])]]),
        view: bytes.subarray(1),
        at: new Date(5),
        n: 1n,
      };
      Object.assign(value, { self: value, error: new RangeError('far', { cause: 7 }), pattern: /a/gi });
      const copy = structuredClone(value);
      copy.view[0] = 9;
      const [copied] = copy.map.get(1);
      const shown = [
        copy.at.getTime(),
        typeof copy.n,
        String(copy.error),
        copy.error.cause,
        String(copy.pattern),
      ];
      return [copy.self === copy, [...copied], [...bytes], shown];
    },
    'cloning a class, and a member called __proto__': () => {
      class Point {
        x = 1;
      }
      const [point, odd] = structuredClone([new Point(), JSON.parse('{"__proto__":{"a":1}}')]);
      return [point instanceof Point, point, Object.keys(odd), 'a' in odd];
    },
    errors: () =>
      [
        () => new URL('nothing'),
        () => structuredClone({ run() {} }),
        () => structuredClone(new WeakMap()),
      ].map((action) => {
        try {
          return action();
        } catch (error) {
          return error.name;
        }
      }),
  }),
)('%s gives what Node gives', async (_, script) => {
  expect(await evaluate(script)).toEqual(script());
});

test('structuredClone copies the state, and makes a read-only view editable', async () => {
  const predicate = 'req => structuredClone(req.json).sort()[0] === 1';
  const response = `() => {
    state.order = { items: [{ n: 1 }] };
    const copy = structuredClone(state);
    copy.order.items[0].n = 2;
    return [state.order, copy.order];
  }`;
  expect((await answerOf({ predicate, response }, { json: [2, 1] })).json).toEqual([
    { items: [{ n: 1 }] },
    { items: [{ n: 2 }] },
  ]);
});
