// Calls that share a worker's batch are each held to the schema of their own mock.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tally } from '../support/at-once.js';
import { together, WARM_UP_CALLS } from '../support/crowd.js';
import { folderWith, serve } from '../support/server.js';

const xsdUpTo = (most) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="n"><simpleType><restriction base="int"><maxInclusive value="${most}"/></restriction></simpleType></element>
</schema>`;

describe.each([
  ['an XSD', xsdUpTo, (n) => ({ body: `<n>${n}</n>` })],
  ['a JSON Schema', (maximum) => JSON.stringify({ maximum }), (n) => ({ json: n })],
])('%s', (_, schemaUpTo, requestOf) => {
  const call = (to, n, headers) => ({ url: `/a?to=${to}`, headers, ...requestOf(n) });

  /** Each item gives the other fields of a mock that answers `?to=` its place. */
  async function warm(fieldsOf, response = 'req => ({ text: req.text })') {
    const root = folderWith({
      narrow: schemaUpTo(10),
      wide: schemaUpTo(100),
      'seen.js': 'export const texts = new Set(); export const name = "seen";',
    });
    const mocks = fieldsOf({ narrow: join(root, 'narrow'), wide: join(root, 'wide') }).map(
      (fields, at, all) => ({
        path: '/a',
        imports: { seen: join(root, 'seen.js') },
        ...(all.length > 1 && { predicate: `req => req.query.to === '${at}'` }),
        response,
        ...fields,
      }),
    );
    const server = await serve(mocks, { root });
    const valid = Array.from({ length: WARM_UP_CALLS }, () => call(0, 1, { key: 'k' }));
    expect(tally((await together(server, valid)).map(({ status }) => status))).toEqual({
      200: WARM_UP_CALLS,
    });
    return server;
  }

  const crowdOf = (kinds) =>
    Array.from({ length: 300 }, (_, at) => kinds[at % 7 === 6 ? at % kinds.length : 0]);

  test.each([
    ['one mock', ({ narrow }) => [{ schema: narrow }], [200, 400, 400, 200]],
    [
      'the same for both mocks',
      ({ narrow }) => [{ schema: narrow }, { schema: narrow }],
      [200, 400, 400, 200],
    ],
    [
      'another for each mock',
      ({ narrow, wide }) => [{ schema: wide }, { schema: narrow }],
      [200, 200, 400, 200],
    ],
    ['for the first mock alone', ({ narrow }) => [{ schema: narrow }, {}], [200, 400, 200, 200]],
    ['for the second mock alone', ({ narrow }) => [{}, { schema: narrow }], [200, 200, 400, 200]],
    [
      'beside another requirement',
      ({ narrow }) => [{ schema: narrow, require: { headers: { key: 'k' } } }],
      [200, 400, 400, 400],
    ],
  ])('%s: a crowd gets the answers that lone calls get', async (_case, fieldsOf, statuses) => {
    const server = await warm(fieldsOf);
    const key = { key: 'k' };
    const kinds = [call(0, 2, key), call(0, 50, key), call(1, 50, key), call(1, 3)];
    const alone = [];
    for (const kind of kinds) alone.push(...(await together(server, [kind])));
    expect(alone.map(({ status }) => status)).toEqual(statuses);
    const seenBy = (replies) => replies.map(({ status, text }) => [status, text]);
    expect(seenBy(await together(server, crowdOf(kinds)))).toEqual(seenBy(crowdOf(alone)));
  });

  test('keeps invalid requests from the response script', async () => {
    const server = await warm(
      ({ narrow }) => [{ schema: narrow }, { schema: narrow }],
      'req => [...seen.texts.add(req.text)]',
    );
    const replies = await together(server, crowdOf([call(0, 1), call(0, 50)]));
    const answered = replies.filter(({ status }) => status === 200);
    expect(answered.length).toBeLessThan(replies.length);
    expect(new Set(answered.map(({ json }) => json.length))).toEqual(new Set([1]));
  });
});
