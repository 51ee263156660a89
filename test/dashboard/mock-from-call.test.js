import { expect, test } from 'vitest';
import { mockFromCall } from '../../src/dashboard/page/text/mock-from-call.js';
import { serve } from '../support/server.js';

const soap = (operation) => ({
  headers: { 'content-type': 'text/xml' },
  body: `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><o:${operation} xmlns:o="urn:o"/></e:Body></e:Envelope>`,
});

/** Adds the mock that is made from one unmatched call, and gives a test of whether a call matches it. */
async function addMockFrom(call, edit = (yaml) => yaml) {
  const server = await serve({ name: 'get-taken', path: '/other' });
  await server.call(...call);
  await server.add(edit(mockFromCall((await server.calls())[0], ['get-taken'])));
  return async (next) => (await server.call(...next)).status === 200;
}

test.each([
  ['a path', ['/a/b'], ['/a/c']],
  ['the root', ['/'], ['/a']],
  ['a name that is taken', ['/taken'], ['/taken', { method: 'PUT' }]],
  ['segments that look like parameters', ['/:id/*rest'], ['/7/more']],
  ['escapes and YAML syntax in the path', [`/a%2Fb/%zz/'"{x}:/`], ['/a/b']],
  ['query values that look like other types', ['/?n=007&on=true&flag&e=1.10'], ['/?n=7&on=true&flag&e=1.10']],
  ['a star in a query value', ['/?q=a*'], ['/?q=ab']],
  ['a repeated parameter', ['/?a=1&a=*'], ['/?a=1&a=2']],
  [
    'line breaks and odd names in the query',
    ['/?__proto__=1&a%0Ab=%0Apriority:%201%E2%80%A8'],
    ['/?__proto__=1'],
  ],
  ['query names that are also settings', ['/?strict=yes&withFields=a'], ['/?strict=no&withFields=a']],
  ['a SOAP operation', ['/ws', soap('PlaceOrder')], ['/ws', soap('CancelOrder')]],
])('the mock answers its own call and not a similar one: %s', async (_name, call, other) => {
  const matches = await addMockFrom(call);
  expect([await matches(call), await matches(other)]).toEqual([true, false]);
});

test.each(['/a', '/a?b=c'])('for %s, a JSON body becomes a condition once it is uncommented', async (url) => {
  const call = [url, { body: '{"id":1234567890123456789012,"tags":["a"]}' }];
  const other = [url, { body: '{"id":1234567890123456789013,"tags":["a"]}' }];
  expect(await (await addMockFrom(call))(other)).toBe(true);
  const matches = await addMockFrom(call, (yaml) => yaml.replace(/^# /gm, ''));
  expect([await matches(call), await matches(other)]).toEqual([true, false]);
});
