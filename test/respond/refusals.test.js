import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const url = 'http://localhost:3000';
const templated = (body) => ({ template: true, body });

test.each([
  [{ body: 'a', response: '() => 1' }, /response: body and response both/],
  [{ body: 'a', proxy: url }, /proxy: body and proxy both/],
  [{ bodyBase64: 'a*b' }, /bodyBase64: is not base64/],
  [{ bodyFile: 'no-such-file.json' }, /bodyFile: .*no-such-file\.json/],
  [{ headers: { 'a b': 'x' } }, /headers\.a b: .*header name/],
  [{ headers: { a: ['x', 'y\r\nb: z'] } }, /headers\.a\[1\]: .*line break/],
  [{ statusText: 'a\nb' }, /statusText: .*line break/],
  [{ cookies: { 'a=b': 'x' } }, /cookies\.a=b: .*name/],
  [{ cookies: { a: { value: 'x', path: '/; Secure' } } }, /cookies\.a\.path: /],
  [{ cookies: { a: { value: 'x', expires: 'soon' } } }, /cookies\.a\.expires: .*not a date/],
  [{ delay: 'long' }, /delay: .*not a duration/],
  [{ delay: '30d' }, /delay: .*24d/],
  [{ delay: { min: '2s', max: '1s' } }, /delay\.max: /],
  [{ chaos: 'rest' }, /chaos: .*did you mean "reset"/],
  [
    {
      chaos: [
        { kind: 'reset', share: 0.6 },
        { kind: 'error', share: 0.6 },
      ],
    },
    /chaos: .*more than 1/,
  ],
  [{ chaos: { kind: 'reset', every: 5 } }, /chaos\.every: has no effect/],
  [{ chaos: 'raw' }, /chaos: .*text or base64/],
  [{ connection: { chunkSize: 1, contentLength: 5 } }, /connection\.contentLength: /],
  [{ choose: 'cycle' }, /choose: .*add responses/],
  [{ choose: 'cycle', responses: [{ weight: 1 }] }, /responses\[0\]\.weight: /],
  [{ responses: [{ weight: 0 }] }, /responses: .*weights of 0/],
  [{ responses: [{}, { when: { path: { regex: '(' } } }] }, /responses\[1\]\.when\.path/],
  [{ cors: { methods: 'GET\nPUT' } }, /cors: .*line break/],
  [{ print: 'header' }, /print: .*did you mean "headers"/],
  [{ proxy: 'localhost:3000' }, /proxy: .*not an http or https URL/],
  [{ proxy: { url, timeout: 0 } }, /proxy\.timeout: /],
  [{ proxy: { url, stripPrefix: '/a', path: '/b' } }, /proxy\.path: /],
  [{ proxy: { url, ca: 'package.json' } }, /proxy\.ca: .*no PEM/],
  [{ proxy: url, compress: true }, /compress: has no effect/],
  [{ callback: [url, { url: 'ftp://localhost' }] }, /callback\[1\]\.url: /],
  [{ callback: { url, method: 'A B' } }, /callback\.method: /],
  [{ callback: { url, webhook: true, body: 'x' } }, /callback\.webhook: /],
  [templated('a\n  {{ request.qurey.a }}'), /body: .*did you mean "query"/],
  [templated({ a: ['{{ now | uper }}'] }), /body\.a\[0\]: .*did you mean "upper"/],
  [templated('{{ fake.firstname }}'), /did you mean "firstName"/],
  [templated('{{ fake.int(6, 1) }}'), /fake\.int: .*smaller first/],
  [templated('{{ fake.constructor }}'), /no fake value/],
  [templated('{{ env.HOME }}'), /no value "env"/],
  [templated('{{ reasons }}'), /no value "reasons"/],
  [templated('{{ request.path'), /never closed/],
  [templated('{{{ request.path }}}'), /\| raw/],
  [templated("{{ request.path | regex('(') }}"), /body: .*missing closing/],
  [templated('{{ request.path | replace(1) }}'), /write replace\(old, new\)/],
])('%j is refused, with its field named', async (mock, reason) => {
  expect(await (await serve()).refusal(mock)).toMatch(reason);
});

test('all the faults of a response are reported at once', async () => {
  const mock = { ...templated('{{ a }} {{ b }}'), delay: 'x', headers: { 'a b': '' } };
  expect((await (await serve()).refusal(mock)).split('\n')).toHaveLength(4);
});
