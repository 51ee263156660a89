import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { difference } from '../../src/dashboard/page/text/difference.js';
import { formatJson } from '../../src/dashboard/page/text/format-json.js';
import { formatXml } from '../../src/dashboard/page/text/format-xml.js';
import { readHeaderLines, writeHeaderLines } from '../../src/dashboard/page/text/header-lines.js';
import { presentBody } from '../../src/dashboard/page/text/present-body.js';

describe('formatJson', () => {
  test('lays any value out as JSON.stringify does', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (value) => {
        expect(formatJson(JSON.stringify(value, null, '\t'))).toBe(JSON.stringify(value, null, 2));
      }),
    );
  });

  test('keeps digits, escapes and repeated keys', () => {
    expect(formatJson('{"a":1.10,"a":[1234567890123456789012,-0,1E+2,{ }],"\\u00e9":"\\/ , {"}')).toBe(
      '{\n  "a": 1.10,\n  "a": [\n    1234567890123456789012,\n    -0,\n    1E+2,\n    {}\n  ],\n  "\\u00e9": "\\/ , {"\n}',
    );
  });

  test('gives nothing for broken JSON', () => expect(formatJson('{"a":}')).toBeUndefined());

  test('grows in step with deeply nested input', () => {
    expect(formatJson('['.repeat(2000) + ']'.repeat(2000)).length).toBeLessThan(4000 * 100);
  });
});

describe('formatXml', () => {
  test('indents elements, comments and the declaration', () => {
    expect(formatXml('<?xml version="1.0"?><a x="1>2">\n<!-- <c> --><b/>   <c></c></a>')).toBe(
      '<?xml version="1.0"?>\n<a x="1>2">\n  <!-- <c> -->\n  <b/>\n  <c></c>\n</a>',
    );
  });

  test.each(['<b> 007 &amp;lt; </b>', '<b> </b>', '<b>one <i>two</i></b>', '<b><![CDATA[ <c> ]]></b>'])(
    'leaves the text of %s alone',
    (element) => expect(formatXml(`<a>${element}</a>`)).toBe(`<a>\n  ${element}\n</a>`),
  );

  test.each(['<a><b></a>', '</a>', '<a/><', '<a b="></a>', '<!DOCTYPE html><p/>', 'text'])(
    'gives nothing for %s',
    (text) => expect(formatXml(text)).toBeUndefined(),
  );
});

describe('presentBody', () => {
  test('shows bytes as a hex dump', () => {
    expect(presentBody({ bodyBase64: 'iVBORw==' })).toMatchObject({
      kind: 'binary',
      size: 4,
      raw: expect.stringMatching(/^0000 {2}89 50 4e 47 +\.PNG$/),
    });
  });

  test('shows text in another charset as text, with the size of its bytes', () => {
    expect(presentBody({ body: 'é', bodyBase64: '6Q==' })).toMatchObject({ kind: 'text', raw: 'é', size: 1 });
  });

  test.each([
    ['one tag', `<a ${'b'.repeat(1_900_000)}/>`, true],
    ['escapes', `["${'\\n'.repeat(900_000)}"]`, true],
    ['unclosed comments', '<!--'.repeat(400_000), false],
    ['deep margins', `${'['.repeat(40)}${'1,'.repeat(200_000)}1${']'.repeat(40)}`, false],
  ])('copes with a large body that is all %s', (_name, body, isFormatted) => {
    const { raw, formatted } = presentBody({ body });
    expect([raw === body, formatted !== undefined]).toEqual([true, isFormatted]);
  });

  test('cuts a huge body, and leaves it unformatted', () => {
    const { raw, ...rest } = presentBody({ body: `[${'1,'.repeat(2_000_000)}1]` });
    expect([raw.length, rest]).toEqual([2_000_000, { kind: 'json', size: 4_000_003, cut: true }]);
  });
});

test('header lines read back, and a bad one is named', () => {
  const headers = { host: 'a:1', cookie: ['a=1', 'b=2'], empty: '' };
  expect(readHeaderLines(`${writeHeaderLines(headers)}\n\n`)).toEqual(headers);
  expect(() => readHeaderLines('a: 1\noops')).toThrow('header line 2');
});

test('difference picks out the words that differ', () => {
  expect(difference('/v1/orders/7', '/v2/orders/7')).toEqual(['/', 'v1', '/orders/7']);
  expect(difference('/a/a', '/a')).toEqual(['/a', '/a', '']);
  expect(difference('/a', '/a/a')).toEqual(['/a', '', '']);
});
