import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSmallJson } from '../../src/sandbox/isolate/read-small-json.js';
import { withEdits } from '../support/edits.js';
import { serve } from '../support/server.js';

const SAMPLE =
  ' {"id":"żó 😊", "2":[1, -0, 2.50e+3, true,false,null,[],{}],\r\n\t"a":1,"":{"a":"x"},"a":0 } ';

/** Undefined where JSON.parse refuses. The text shows the order of the keys. */
function described(read, text) {
  try {
    const value = read(text);
    return value === undefined ? undefined : [value, JSON.stringify(value)];
  } catch (error) {
    if (read === JSON.parse) return undefined;
    throw error;
  }
}

test('everyday JSON takes the quick way', () => {
  expect(described(readSmallJson, SAMPLE)).toStrictEqual(described(JSON.parse, SAMPLE));
});

test('whatever the quick reader accepts, JSON.parse reads the same', () => {
  const pieces = [
    ...'{}[]",:\\ \n\v\0\u00a0-+.eE019',
    '',
    'null',
    'tru',
    '\\"',
    '\\u0041',
    '"__proto__":1,',
    '1e999',
  ];
  const edit = fc.tuple(fc.nat(SAMPLE.length), fc.nat(3), fc.constantFrom(...pieces));
  const texts = fc.oneof(
    fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => withEdits(SAMPLE, edits)),
    fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join('')),
    fc.json({ maxDepth: 2 }),
  );
  let accepted = 0;
  const agrees = (text) => {
    const quick = described(readSmallJson, text);
    if (!quick) return;
    accepted++;
    expect(quick).toStrictEqual(described(JSON.parse, text));
  };
  fc.assert(fc.property(texts, agrees), { seed: 8, numRuns: 20_000 });
  expect(accepted).toBeGreaterThan(4000);
});

test.each([
  '{"constructor":1,"toString":{"valueOf":2},"hasOwnProperty":null}',
  '{"__proto__":{"a":1}}',
  '{"a":"line\\nbreak"}',
  'false',
  '0',
  'null',
])('a script reads %s as it was sent', async (body) => {
  const server = await serve({ response: 'req => JSON.stringify(req.json)' });
  expect((await server.call('/a', { body })).text).toBe(body);
});
