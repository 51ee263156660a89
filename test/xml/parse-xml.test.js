import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TextSyntaxError } from '../../src/base/errors.js';
import { childElements, textOf } from '../../src/xml/element.js';
import { escapeXml } from '../../src/xml/escape.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { writeXml } from '../../src/xml/write-xml.js';

function faultIn(text, options) {
  try {
    parseXml(text, options);
    return 'accepted';
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    return `${error.line}:${error.column} ${error.message}`;
  }
}

describe('parseXml', () => {
  it.each([
    ['007', '007'],
    [' 1.50 ', ' 1.50 '],
    ['&#233;&#x1F60A;', 'é😊'],
    ['&amp;lt;', '&lt;'],
    ['<![CDATA[]]>]]<![CDATA[]]>><![CDATA[ ]]>', ']]> '],
    ['a<![CDATA[&lt;<!DOCTYPE b>]]>c', 'a&lt;<!DOCTYPE b>c'],
    ["a<!-- <!DOCTYPE b> -->b<?note it's?>c", 'abc'],
    ['a\r\nb\rc&#13;', 'a\nb\nc\r'],
    [`${'$&amp;'.repeat(60)}<!---->x<!---->${'y'.repeat(300)}`, `${'$&'.repeat(60)}x${'y'.repeat(300)}`],
    ['&lt;'.repeat(200_000), '<'.repeat(200_000)],
  ])('keeps text exactly (%#)', (written, text) => {
    expect(parseXml(`<a>${written}</a>`).children).toEqual([text]);
  });

  it('turns written, but not referenced, white space in an attribute into spaces', () => {
    expect(parseXml('<a b=" 1\t2\r\n3&#9;&#10;>/"/>').attributes[0].value).toBe(' 1 2 3\t\n>/');
  });

  it('resolves namespaces, and leaves attributes out of the default one', () => {
    const root = parseXml('<a xmlns="u" xmlns:p="v" b="" p:b="" xml:lang="pl"><p:c/><d xmlns=""/></a>');
    expect([root, ...childElements(root)].map(({ namespace }) => namespace)).toEqual(['u', 'v', '']);
    expect(root.attributes.map(({ namespace }) => namespace)).toEqual([
      '',
      'v',
      'http://www.w3.org/XML/1998/namespace',
    ]);
    expect(Object.fromEntries(root.children[1].scope)).toEqual({ '': '', p: 'v' });
  });

  it("lets an element rebind its parent's prefix", () => {
    const root = parseXml('<p:a xmlns:p="u"><p:b xmlns:p="v"/><p:c/></p:a>');
    expect(childElements(root).map(({ namespace }) => namespace)).toEqual(['v', 'u']);
  });

  it.each(['__proto__', 'constructor', 'prototype', 'toString', 'valueOf', 'żółw', '𐐀'])(
    'takes the name %s',
    (name) => {
      const text = `<${name} ${name}="1"><${name}/>x</${name}>`;
      expect(writeXml(parseXml(text))).toBe(text);
    },
  );

  it('takes a byte-order mark and space before the declaration', () => {
    expect(parseXml('\uFEFF\n <?xml version="1.0"?>\n<!-- c --><a/>\n').name).toBe('a');
  });

  it('takes a 10 MB message', () => {
    const root = parseXml(`<a><b>${'x'.repeat(9_000_000)}</b>${'<c d="1">2</c>'.repeat(80_000)}</a>`);
    expect(root.children).toHaveLength(80_001);
    expect(textOf(root)).toHaveLength(9_080_000);
  });

  it.each([
    ['', '1:1 there is no root element'],
    ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', '1:1 a DOCTYPE is not allowed'],
    ['<a><!DOCTYPE a></a>', '1:4 a DOCTYPE is not allowed'],
    ['<a/>\r\n<b/>', '2:1 <b> is a second root'],
    ['<a/>x', '1:5 there is text outside'],
    ['<a>\n <b></a>', '2:5 expected </b>'],
    ['<a></ab>', '1:4 expected </a>'],
    ['<a></b><a></a>', '1:4 expected </a>'],
    ['<1a/>', '1:1 a name must follow'],
    ['<:a/>', '1:1 a name must follow'],
    ['<a:/>', '1:3 expected ">"'],
    ['<a:1/>', '1:3 expected ">"'],
    ['<a:b:c/>', '1:5 expected ">"'],
    ['<a$/>', '1:3 expected ">"'],
    ['<a×/>', '1:3 expected ">"'],
    ['<a b:="1"/>', '1:4 the attribute b needs a value'],
    ['<a><b/>', '1:8 <a> is never closed'],
    ['<a>R&D</a>', '1:5 write a plain "&" as &amp;'],
    ['<a b="&nbsp;"/>', '1:7 &nbsp; is not an XML entity'],
    ['<a>&#0;</a>', '1:4 &#0; is not a character'],
    ['<a>&#xD800;</a>', '1:4 &#xD800; is not a character'],
    ['<a>\u0001</a>', '1:4 the character U+0001'],
    ['<a>1 < 2</a>', '1:6 a name must follow'],
    ['<a>]]></a>', '1:4 write "]]>"'],
    ['<a b=1/>', '1:4 the attribute b needs a value'],
    ['<a b="<"/>', '1:4 the attribute b needs a value'],
    ['<a b="1"c="2"/>', '1:9 expected ">"'],
    ['<a b="1" b="2"/>', '1:10 the attribute b is given twice'],
    ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', '1:1 the attribute b is given twice'],
    ['<a><b/>\n<p:c/></a>', '2:1 the prefix "p" is not declared'],
    ['<a xmlns:p=""/>', '1:1 xmlns:p must not be empty'],
    ['<a><?xml version="1.0"?></a>', '1:4 the XML declaration must come first'],
    ['<a><!-- -- --></a>', '1:9 "--" is not allowed'],
  ])('refuses %j', (text, fault) => {
    expect(faultIn(text).slice(0, fault.length)).toBe(fault);
  });

  it('limits depth, whatever is asked for', () => {
    const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    expect(faultIn(nested(3), { maxDepth: 3 })).toBe('accepted');
    expect(faultIn(nested(4), { maxDepth: 3 })).toContain('deeper than 3');
    expect(faultIn(nested(2000), { maxDepth: Infinity })).toBe('accepted');
    expect(faultIn(nested(100_000), { maxDepth: Infinity })).toContain('deeper than 2000');
  });
});

describe('writeXml', () => {
  it('declares on an inner element the namespaces of its ancestors', () => {
    const [inner] = parseXml('<a xmlns="u" xmlns:p="v"><b t="p:T"><c xmlns=""/></b></a>').children;
    expect(writeXml(inner)).toBe('<b xmlns="u" xmlns:p="v" t="p:T"><c xmlns=""/></b>');
  });

  it('indents without touching text', () => {
    const root = parseXml('<a> <b> </b><c>x<d><e/></d></c></a>');
    expect(writeXml(root, { indent: '  ' })).toBe('<a>\n  <b> </b>\n  <c>x<d><e/></d></c>\n</a>');
  });

  it('replaces the characters that XML forbids', () => {
    expect(escapeXml('a\0\u001b\uD800\uFFFF😊')).toBe('a\uFFFD\uFFFD\uFFFD\uFFFD😊');
  });
});

describe('properties', () => {
  const settings = { seed: 20, numRuns: 500 };
  const piece = fc.constantFrom(
    ...Array.from('<>&"\'\r\n\t ]/=é😊\u0085\u2028\uFEFF'),
    ']]>',
    '&amp;',
    '<!--',
    '007',
    'x'.repeat(260),
  );
  const text = fc.string({ unit: piece });
  const name = fc.constantFrom('a', 'b-1', 'ż.x', '_', '__proto__', 'constructor', 'toString', 'xmlnsx');
  const namespace = fc.constantFrom('urn:1', 'urn:2?a&b');
  const named = fc.oneof(
    fc.record({ name, prefix: fc.constant(''), namespace: fc.constantFrom('', 'urn:1', 'urn:2') }),
    fc.record({ name, prefix: fc.constantFrom('p', 'toString'), namespace }),
  );
  const attribute = fc.tuple(name, fc.boolean(), text).map(([name, qualified, value]) => ({
    name,
    prefix: qualified ? 'q' : '',
    namespace: qualified ? 'urn:q' : '',
    value,
  }));
  const attributes = fc.uniqueArray(attribute, {
    selector: ({ prefix, name }) => `${prefix}:${name}`,
    maxLength: 3,
  });
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        named,
        attributes,
        text,
        fc.oneof(
          { maxDepth: 3 },
          fc.constant([]),
          fc.array(fc.tuple(tie('element'), text), { maxLength: 3 }),
        ),
      )
      .map(([names, attributes, first, rest]) => ({
        ...names,
        attributes,
        children: [first, ...rest.flat()].filter((child) => child !== ''),
        scope: new Map(),
      })),
  }));
  const withoutScopes = (tree) =>
    JSON.parse(JSON.stringify(tree, (key, value) => (key === 'scope' ? undefined : value)));

  it('XML written and then parsed is the same tree', () => {
    const property = fc.property(element, (tree) => {
      const parsed = parseXml(writeXml(tree));
      expect(withoutScopes(parsed)).toEqual(withoutScopes(tree));
      expect(writeXml(parsed)).toBe(writeXml(tree));
    });
    fc.assert(property, settings);
  });

  it('escaped text comes back from text and from both kinds of attribute', () => {
    const property = fc.property(text, (value) => {
      const escaped = escapeXml(value);
      const root = parseXml(`<a b="${escaped}" c='${escaped}'>${escaped}</a>`);
      expect([textOf(root), ...root.attributes.map((each) => each.value)]).toEqual([value, value, value]);
    });
    fc.assert(property, settings);
  });

  it('damaged XML gives a tree or an error with a position', () => {
    const property = fc.property(element, fc.nat(), fc.nat(3), piece, (tree, at, cut, inserted) => {
      const xml = writeXml(tree);
      const damaged = xml.slice(0, at % xml.length) + inserted + xml.slice((at % xml.length) + cut);
      expect(faultIn(damaged)).toMatch(/^accepted$|^[1-9]\d*:[1-9]\d* /);
    });
    fc.assert(property, settings);
  });
});
