import { expect, test } from 'vitest';
import { findScript } from '../../src/dashboard/page/text/find-script.js';
import { findViolation } from '../../src/dashboard/page/text/find-violation.js';
import { readScriptError } from '../../src/sandbox/script-error-place.js';

const ENVELOPE = `<s:Envelope>
<s:Header><h:Auth><h:id n="0"/></h:Auth></s:Header>
<s:Body><!-- <id> --><Order><id n="1"/>
<id n="2"/></Order></s:Body></s:Envelope>`;
const WITH_PARTS = `--b\nContent-ID: <root/1>\n\n${ENVELOPE}\n--b--`;

test.each([
  ['line 1, /Envelope/Body/Order/id[2]: wrong', ENVELOPE, '<id n="2"/>', 4],
  ['line 4, /Envelope/Body/Order/id[2]: wrong', WITH_PARTS, '<id n="2"/>', 7],
  ['header /Auth/id: wrong', ENVELOPE, '<h:id n="0"/>', 2],
  ['/Order/id: wrong', ENVELOPE, '<id n="1"/>', 3],
  ['line 2, column 2: wrong', WITH_PARTS, 's', 5],
  ['/: must have required property', '\n{"a":1}', '{', 2],
  ['/a~1b/1/c: d: must be string', '{"a/b":[{},\n{"c":1,"c: d":2}]}', '2', 2],
  ['/a: must NOT have additional properties: "z"', '{"z":0,"a":{"y":1,\n"z":2}}', '"z"', 2],
  ['line 2, column 4: not valid JSON', '{\n"a"?}', '?', 2],
])('%s is found', (error, body, text, line) => {
  const found = findViolation(error, body);
  expect([body.slice(found.from, found.to), found.line]).toEqual([text, line]);
});

test('a position in the body as it was sent is found in the formatted one', () => {
  const shown = '<a>\n  <b>&no;</b>\n</a>';
  const found = findViolation('line 1, column 7: no such entity', shown, '<a><b>&no;</b></a>');
  expect(found).toEqual({
    from: shown.indexOf('&'),
    to: shown.indexOf('&') + 1,
    line: 2,
    reason: 'no such entity',
  });
});

test('a reason that names no place leads nowhere', () => {
  expect(findViolation('header x-key: expected a, got b', '{"a":1}')).toBeUndefined();
});

test.each([
  ['response', 'response: |\n  req =>\n\n    here\nname: a', 3],
  ['response', 'response: "req =>\\r\\n  here"', 2],
  ['predicate', 'response: |\n  a\n  b\npredicate: here', 1],
  [
    'operations.Get.responses[1].response',
    'operations:\n  Get:\n    responses: [{ response: a }, { response: here }]',
    1,
  ],
  ['response', 'predicate: &same |\n  req =>\n  here\nresponse: *same', 2],
])('a line of the script at %s is found in %j', (field, yaml, line) => {
  const error = readScriptError(`mock "a": b": ${field} threw at line ${line}: Error: line 9`);
  expect(error).toMatchObject({ mock: 'a": b', field, line });
  expect(findScript(yaml, field, line).from).toBe(yaml.indexOf('here'));
});

test('a line of an imported file is not taken for a line of the script', () => {
  const error = readScriptError('mock "a": response threw at prices.ts line 6: Error: boom');
  expect([error.field, error.line]).toEqual(['response', undefined]);
});
