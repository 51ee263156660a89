import { describe, expect, it } from 'vitest';
import { isGoRegex, wholeTextRegex } from '../../src/formats/reading/foreign-regex.js';
import { javaPattern } from '../../src/formats/groovy/runtime/java-pattern.js';
import { compileRegex } from '../../src/match/regex/compile-regex.js';
import { fromGo } from '../../src/match/regex/respell.js';
import { serve } from '../support/server.js';

const r = String.raw;
const condition = (pattern) => compileRegex(pattern, ['regex'], false);
const verdicts = (regex, texts) => texts.map((text) => regex.test(text));

/** A pattern, a text that Java 17 finds it in, and one that it does not. */
const AS_IN_JAVA = [
  ['^[a-z&&[^b]]$', 'a', 'b'],
  ['^[a-z[0-9]]+$', 'a1', 'a]'],
  ['^[^a[0-9]]$', 'b', '1'],
  ['^[a-z&&def]$', 'e', '&'],
  ['(?i)^[a-z&&[^b]]$', 'A', 'B'],
  [r`^[\p{L}&&[^\p{Lu}]]$`, 'ż', 'Ż'],
  [r`^[^\H\t]$`, '\u00a0', '\t'],
  [r`^a\hb$`, 'a\tb', 'a\nb'],
  [r`^a\vb$`, 'a\nb', 'a b'],
  [r`^a\Rb$`, 'a\r\nb', 'a\n\nb'],
  [r`a\R{2}b`, 'a\r\n\r\nb', 'a\r\nb'],
  [r`^\s$`, '\v', '\u00a0'],
  ['(?x) ^ a [b c] \\  d + # why\n $', 'ab dd', 'a  d'],
  ['^a(?i)b(?-i)c$', 'aBc', 'aBC'],
  ['^(?=a)(?i:ab)c$', 'aBc', 'abC'],
  [r`^\p{Script=Greek}\p{IsGreek}\p{InGreek}$`, 'αβγ', 'αβc'],
  [r`^\p{IsAlphabetic}\p{InCombiningDiacriticalMarks}$`, 'é\u0301', 'ee'],
  [r`^\p{javaLowerCase}[\P{Alpha}]$`, 'éé', 'ée'],
  [r`(?U)^\w+$`, 'żółw', 'ż-'],
  [r`^\0101\cJ\e\x{1F600}\uD83D\uDE00$`, 'A\n\x1b😀😀', 'A'],
  [r`^[\Qa-c\E]+$`, 'a-c', 'b'],
  ['^[]a]$', ']', 'b'],
  ['^a*+[ab]$', 'aab', 'aa'],
  [r`^(?>ab|a)(b)\1$`, 'abbb', 'abb'],
  [r`(?i)^(a)\1$`, 'aA', 'ab'],
  [r`a\Z\n`, 'a\n', 'a\n\n'],
];

describe('a pattern in the spelling of Java', () => {
  it.each(AS_IN_JAVA)('%j finds %j and not %j', (pattern, ...texts) => {
    expect(verdicts(condition(pattern), texts)).toEqual([true, false]);
    expect(texts.map((text) => javaPattern(pattern).test(text))).toEqual([true, false]);
  });

  it('keeps set operations on RE2', () => {
    expect(condition(r`(?x) [\p{IsGreek}&&[^α]] \h \R`).slow).toBe(false);
  });

  it.each([r`\X`, r`\N{DIGIT ONE}`, r`\b{g}`, r`\p{InNowhere}`, '(?<=a++)b', r`(a)(?i)\1`, '[b-a]', '(?z)a'])(
    'refuses %s',
    (pattern) => {
      expect(() => condition(pattern)).toThrow('is not a valid regular expression');
      expect(() => javaPattern(pattern)).toThrow('cannot be used');
    },
  );

  it.each([
    ['^a$', 'a\r\n', 'a\n\n'],
    ['(?m)^b$', 'a\r\nb\r\n', 'ab'],
    ['^.$', 'a', '\u0085'],
    ['(?i)^aé$', 'Aé', 'AÉ'],
    ['^[[:alpha:]]$', ':', 'b'],
    [r`\bb`, ' b', 'éb'],
  ])('reads %j in Groovy as only Java does', (pattern, ...texts) => {
    expect(texts.map((text) => javaPattern(pattern).test(text))).toEqual([true, false]);
  });

  it('numbers groups in Groovy as they are written', () => {
    const [match] = 'aab1'.matchAll(javaPattern(r`(a++)(?>b)(?<digit>\d)`));
    expect([[...match], { ...match.groups }]).toEqual([['aab1', 'aa', '1'], { digit: '1' }]);
  });

  it.each([
    ['(?x) a b # why', 'ab', 'abc'],
    ['(?m)a$', 'a', 'a\nb'],
    [r`a\Q.`, 'a.', 'a.$'],
    ['a*+[ab]', 'ab', 'aa'],
  ])('holds %j to the whole text for other tools', (pattern, ...texts) => {
    expect(verdicts(condition(wholeTextRegex(pattern)), texts)).toEqual([true, false]);
  });

  it('works in conditions and templates of a server', async () => {
    const server = await serve({
      match: { query: { a: { regex: '^[a-z&&[^b]]++$' } } },
      template: true,
      body: "{{ request.query.a | regex('[a-z&&[^aeiou]]+') }}",
    });
    expect((await server.call('/?a=acde')).text).toBe('cd');
    expect((await server.call('/?a=ab')).status).toBe(404);
  });
});

describe('a pattern in the spelling of Go or JavaScript', () => {
  it.each([
    [r`^\[[^[]+\]$`, '[a]', '[[]'],
    ['^[[][a]$', '[a', 'a'],
    ['^[!-[]$', 'A', 'a'],
    ['^[&&]$', '&', 'a'],
    ['^a[^]b$', 'a\nb', 'ab'],
    [r`^[[:^alpha:]]\pL\p{^Greek}\101$`, '1éaA', '1éαA'],
    ['^{a}$', '{a}', 'a'],
    [r`^(")?a\1$`, 'a', '"a'],
    ['^(?:a{40}){40}$', 'a'.repeat(1600), 'a'],
  ])('%j keeps its meaning', (pattern, ...texts) => {
    expect(verdicts(condition(pattern), texts)).toEqual([true, false]);
  });

  it("is never read as Java's in a file of a Go tool", () => {
    expect(verdicts(condition(fromGo('^[a[b]]$')), ['[]', 'a'])).toEqual([true, false]);
    expect(verdicts(condition(fromGo('^[a&&b]$')), ['&', 'c'])).toEqual([true, false]);
    expect(['c+', 'c++'].map(isGoRegex)).toEqual([true, false]);
  });
});
