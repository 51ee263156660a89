import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { compileAnswer } from '../../src/respond/compile-answer.js';

const compile = (definition) => compileAnswer(definition, [], { mockName: 'a', limits: DEFAULT_LIMITS });
const proxy = 'http://localhost:3000';

test('a static answer is built once', async () => {
  const answerer = await compile({
    body: { a: 1 },
    headers: { b: 'c' },
    cookies: { d: 'e' },
    delay: 5,
    template: true,
  });
  expect(answerer.respond({ seed: 1 })).toBe(answerer.respond({ seed: 2 }));
});

test.each([
  [{ template: true, body: '{{ request.json.a }} {{ fake.uuid }}' }, {}],
  [{ template: true, headers: { a: '{{ request.soap.a }}' } }, { needsWorker: true }],
  [{ template: true, body: "{{ request.path | regex('a') }}" }, { needsWorker: true }],
  [{ responses: [{}, {}] }, { counted: true }],
  [{ proxy }, { streamsRequest: true }],
  [{ proxy, print: true }, {}],
  [{ proxy: { url: proxy, path: '{{ request.json.a }}' } }, {}],
])('%j asks only for what it needs', async (definition, needs) => {
  expect(await compile(definition)).toMatchObject({
    needsWorker: false,
    counted: false,
    streamsRequest: false,
    ...needs,
  });
});
