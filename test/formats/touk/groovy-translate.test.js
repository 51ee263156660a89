import { parse } from 'acorn';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groovyDialect } from '../../../src/formats/touk/dialect.js';
import { translateClosure } from '../../../src/formats/groovy/translate.js';
import { TextSyntaxError } from '../../../src/base/errors.js';
import { COLLECTIONS, LANGUAGE, NUMBERS, ON_XML, STRINGS } from './groovy-cases.js';
import * as library from './groovy-library-cases.js';

/** The refusal, or undefined once the translation has proved to be valid strict JavaScript. */
function refusalOf(source, imports = {}) {
  try {
    parse(translateClosure(source, 'response', imports).code, { ecmaVersion: 2022, sourceType: 'module' });
    return undefined;
  } catch (error) {
    if (error instanceof TextSyntaxError) return `${error.line}:${error.column} ${error.message}`;
    throw error;
  }
}

it.each([
  ['{ it }', true],
  ['\n  /* why */ // so\n{ req -> 1 }', true],
  ['req => ({})', false],
  ['// {\nfunction () {}', false],
])('tells whether %j is Groovy', (source, expected) => {
  expect(groovyDialect.claims(source)).toBe(expected);
});

describe('refusals name the construct and its place', () => {
  it.each([
    ["{ req ->\n  'ls'.execute() }", '2:8 the method execute() is outside'],
    ["{ new File('/etc/hosts').text }", '1:3 the Java class File is outside'],
    ['{ java.time.Period.ofDays(1) }', 'the Java class java.time.Period is outside'],
    ['{ Locale.GERMANY }', 'it has ENGLISH, US, ROOT'],
    ['{ new JsonBuilder().a { b 1 }; it.text.md5() }', 'the method md5() is outside'],
    ['{ new JsonBuilder().a { b new File("a") } }', 'the Java class File is outside'],
    ["{ System.getenv('A') }", '1:3 System.getenv() is outside'],
    ['{ Math.E }', '1:3 Math.E is outside'],
    ["{ evaluate('1') }", '1:3 the method evaluate() is outside'],
    ['{ "a ${it.text.md5()}" }', '1:16 the method md5() is outside'],
    ["{ 'ab'.startsWith('b', 1) }", '1:8 startsWith() with 2 argument(s) is outside'],
    ['{ it.text."${1}"() }', '1:11 a computed method name is outside'],
    ['{ it.text.class }', '1:11 the property class is outside'],
    ['{ req -> req.body }', '1:14 the request has no "body"; use text, headers'],
    ['{ req -> it.text }', '1:10 "it" is not a variable here'],
    ['{ if (it.text) n = 1; n }', '1:23 "n" is not a variable here'],
    ['{ counter++ }', '1:3 "counter" is not a variable here'],
    ['{ globalThis }', '1:3 "globalThis" is not a variable here'],
    ['{ def a = 1; [1].each { a -> a } }', '1:25 "a" is already a variable here'],
    ['{ try { 1 } }', '1:13 expected "catch" or "finally"'],
    ['{ try { 1 } catch (SQLException e) { 2 } }', 'the type SQLException is outside'],
    ['{ [1].each { item it } }', '1:14 the method item() is outside'],
    ['{ [1].each { size() } }', '1:14 size() on its own is outside'],
    ['{ [1].each { total } }', '1:14 "total" is not a variable here'],
    ["{ 'a'.with { md5() } }", '1:14 the method md5() is outside'],
    ['{ import a.B }', "put it in the mock's imports"],
    ['{ Math.log(2) }', 'it has abs, max, min'],
    ['{ new XmlParser() }', 'use XmlSlurper'],
    ['{ this }', '1:3 "this" in this place is outside'],
    ['{ it.&size }', '1:5 a method pointer is outside'],
    ['{ float f = 1 }', '1:9 the type float is outside'],
    ['{ 1.5f }', '1:3 the number 1.5f is outside'],
    ["{ 'a'..'z' }", '1:6 a range of anything but integers is outside'],
    ['{ 8 >> 1 }', '1:5 the operator >> is outside'],
    ['{ it.text =~ /(a)?\\1/ }', '1:14 the regular expression /(a)?\\1/ cannot be used: a backreference'],
    ["{ it.text.split('a**') }", '1:17 the regular expression /a**/ cannot be used: * has nothing to repeat'],
    ["{ String.format('%x', 1) }", '1:17 the format %x is not supported'],
    ['{ [1].each { break } }', '1:14 "break" is outside a loop'],
    ['{ a, b -> 1 }', '1:1 the closure must take one parameter'],
    ['{ req -> 1 + }', '1:14 expected a value, but found "}"'],
    ['{ 1 } + 1', '1:7 expected nothing after the closure'],
    ['{ "5$" }', '1:5 a $ in double quotes needs a name'],
    ["{ '\\d' }", '1:4 \\d is not an escape'],
    ['{ new Date(); System\n\n  .exit (-1) }', '1:15 System.exit is forbidden'],
  ])('%j', (source, expected) => {
    expect(refusalOf(source)).toContain(expected);
  });

  it.each(['{ sleep 5 }', '{ Thread.sleep(5) }'])('%s in a predicate', (source) => {
    expect(() => translateClosure(source, 'predicate', {})).toThrow('move it to the response closure');
  });

  it('minds an imported Java class only where a script uses it', () => {
    const imports = { Codec: 'org.example.Codec' };
    expect(refusalOf('{ 1 }', imports)).toBeUndefined();
    expect(refusalOf('{ Codec.hex(1) }', imports)).toContain(
      '1:3 the Java class org.example.Codec (imported as Codec)',
    );
  });

  it('allows System.exit as text', () => {
    expect(refusalOf("{ 'System.exit(1)' }")).toBeUndefined();
  });
});

it.each([
  ["{ sleep 1; try { XmlUtil.escapeXml('<') } catch (e) { new JsonBuilder().a { b 1 } } }", {}, 'groovy'],
  ['{ XmlUtil.serialize(it.xml) }', {}, 'groovy_full'],
  ['{ new D() }', { D: 'java.util.Date' }, 'groovy_full'],
])('loads no more of the runtime than %s needs', (source, imports, library) => {
  expect(translateClosure(source, 'response', imports).library).toBe(library);
});

describe('any input gives valid JavaScript or a positioned error', () => {
  const expectHandled = (source) => {
    expect(refusalOf(source) ?? '1:1 fine').toMatch(/^[1-9]\d*:[1-9]\d* \S/);
  };
  const closures = [LANGUAGE, NUMBERS, STRINGS, COLLECTIONS, ON_XML, ...Object.values(library)]
    .flat()
    .map(([body]) => `{ req -> ${body} }`);
  const pieces = fc.constantFrom(
    ...String.raw`{ } ( ) [ ] ' " """ / \ $ . ?. *. .@ , ; : ? ?: -> = += ++ - ! < > .. def int if else for in switch
      try catch finally throw with case default break return new as it req x _ String 1 1.5 null /* // é`.split(
      /\s+/,
    ),
    '${',
    '\n',
    '\0',
    '\u2028',
    '',
  );

  it('when a closure is damaged', () => {
    const edits = fc.array(fc.tuple(fc.nat(200), fc.nat(4), pieces), { minLength: 1, maxLength: 3 });
    const damage = (text, [at, length, piece]) =>
      text.slice(0, at % text.length) + piece + text.slice((at % text.length) + length);
    fc.assert(
      fc.property(fc.constantFrom(...closures), edits, (source, list) =>
        expectHandled(list.reduce(damage, source)),
      ),
      { seed: 3, numRuns: 5000 },
    );
  });

  it('when it is a jumble of tokens', () => {
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 10 }), (list) => expectHandled(`{ ${list.join(' ')} }`)),
      { seed: 4, numRuns: 5000 },
    );
  });

  it.each(['(', '[', '{', '!', '-', '"${', 'if (1) ', '1 + ', '1 ? 1 : ', 'it.text.a.', '(int) ', 'x = '])(
    'when %j is repeated thousands of times',
    (piece) => expect(refusalOf(`{ ${piece.repeat(5000)} 1 }`)).toMatch(/^1:\d+ /),
  );

  it('when it is as long or as deep as is allowed', () => {
    expect(refusalOf(`{ ${'1 + '.repeat(190)} 1 }`)).toBeUndefined();
    expect(refusalOf(`{ ${'[1].collect { '.repeat(40)} 1 ${'}'.repeat(40)} }`)).toBeUndefined();
  });
});
