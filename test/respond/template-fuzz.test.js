import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FieldError, flattenErrors } from '../../src/base/errors.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { MockRequest } from '../../src/http/request.js';
import { compileAnswer } from '../../src/respond/compile-answer.js';
import { textOf } from '../../src/xml/element.js';
import { parseXml } from '../../src/xml/parse-xml.js';

const context = { mockName: 'fuzz', inWorker: true, limits: DEFAULT_LIMITS };
const compile = (body) => compileAnswer({ template: true, body }, [], context);

function answer(answerer, json) {
  const body = Buffer.from(JSON.stringify(json));
  const request = new MockRequest({
    method: 'POST',
    url: '/a?b=1',
    rawHeaders: [],
    body,
    port: 1,
    secure: false,
  });
  return answerer.respond({ request, params: {}, use: 0, seed: 1 }).reply;
}

const oneOf = (words) => fc.constantFrom(...words.split(' '));
const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(''));
const source = oneOf(
  "request.json request.json.*.a request.query.b request.xml.a.@b request.body.0 now fake.int(1,6) fake.words 'x' request fake",
);
const filter = oneOf(
  "|raw |size |join |number |fixed(2) |plus(1) |plus('9999999999d') |format('yyyy') |slice(-1) |urlEncode |regex('(a)?',1) |json |default |x",
);
const noise = fc.oneof(
  oneOf(`{{ }} { } | ( ) [ ] ' " \\ , . * \n 1 __proto__`),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const placeholder = fc.tuple(source, joined(filter, 3)).map(([start, filters]) => `{{ ${start}${filters} }}`);
const damaged = fc
  .tuple(placeholder, fc.nat(40), noise)
  .map(([text, at, extra]) => text.slice(0, at) + extra + text.slice(at + 1));

test('any template either answers every request or is refused at a position in its text', async () => {
  const outcomes = { answered: 0, refused: 0 };
  const property = fc.asyncProperty(
    joined(fc.oneof(placeholder, damaged, noise), 3),
    fc.jsonValue(),
    async (text, json) => {
      const { answerer, errors = [] } = await compile(text).then(
        (compiled) => ({ answerer: compiled }),
        (error) => ({ errors: flattenErrors(error) }),
      );
      outcomes[answerer ? 'answered' : 'refused']++;
      expect(answerer ? answer(answerer, json).status : 200).toBe(200);
      for (const error of errors) {
        expect(error).toBeInstanceOf(FieldError);
        expect(error.within.column).toBeGreaterThan(0);
        expect(error.within.column).toBeLessThanOrEqual(text.split('\n')[error.within.line - 1].length + 1);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 4000 });
  expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(500);
});

test('any inserted text comes back whole from JSON and XML', async () => {
  const pair = '{{request.json.0}}{{request.json.1}}';
  const [json, xml] = await Promise.all([
    compile(`["${pair}", {{request.json.0}}]`),
    compile(`<a>${pair}<![CDATA[x]]${pair}>]]></a>`),
  ]);
  const text = joined(oneOf(`] ]] > < & " ' \\ \n 1 é 😊`), 4);
  const property = fc.property(text, text, (a, b) => {
    fc.pre(a + b !== '');
    expect(JSON.parse(answer(json, [a, b]).body)).toEqual([a + b, a]);
    expect(textOf(parseXml(answer(xml, [a, b]).body.toString()))).toBe(`${a}${b}x]]${a}${b}>`);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
