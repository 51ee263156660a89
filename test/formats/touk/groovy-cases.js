// Closure bodies, and the text that Groovy 2.4 gives for each. A dollar and brace is written #{ here,
// and a line break ⏎.
export const XML = `<order id="7" xmlns:p="urn:p" p:kind="rush">
  <line sku="a"> two </line>
  <line sku="b">one</line>
  <total><net>10.50</net><count>3</count></total>
  <p:note/>
</order>`;
export const JSON_TEXT =
  '{"id":1,"price":1.10,"tags":["a",true],"user":{"name":"Żaneta"},"users":[{"n":1},{"n":2}],"z":12345678901}';

export const table = (text) =>
  text
    .replaceAll('#{', '${')
    .trim()
    .split('\n')
    .map((row) =>
      row
        .replaceAll('⏎', '\n')
        .replaceAll('␍', '\r')
        .split(/\s+⇒ ?/),
    );

export const LANGUAGE = table(String.raw`
def a = 2; a * 3 ⇒ 6
if (1 > 2) { 'a' } else if (2 > 1) 'b' else 'c' ⇒ b
if (true) return 'early'; 'late' ⇒ early
def x = 5 ⇒ 5
total = 4; total += 1; "$total" ⇒ 5
def (a, b) = 'x-y'.split('-'); b + a ⇒ yx
int n = 7 / 2; n ⇒ 3
String s = 5; s + 1 ⇒ 51
List<Map<String, Integer>> rows = [[a: 1]]; rows[0].a ⇒ 1
long big = 2147483647; big + 1 ⇒ 2147483648
def i = 0; "#{i++} #{++i} $i" ⇒ 0 2 2
def m = [n: 1]; m.n += 2; m['k'] = m.n++; "$m" ⇒ [n:4, k:3]
def s = ''; for (x in 1..3) s += x; s ⇒ 123
def s = 0; for (int i = 0; i < 9; i++) { if (i == 1) continue; if (i > 3) break; s += i }; s ⇒ 5
def s = []; for (String x : ['a', 'b']) { s << x }; s ⇒ [a, b]
def n = 1; while (n < 50) n *= 3; n ⇒ 81
switch (5) { case 1..3: 'low'; break; case [4, 5]: 'mid'; break; default: 'high' } ⇒ mid
switch ('ab') { case Integer: return 'int'; case ~/a./: return 'pattern'; default: 'other' } ⇒ pattern
def s = ''; switch (1) { case 1: s += 'a'; case 2: s += 'b'; break; default: s += 'c' }; s ⇒ ab
switch (9) { case { it > 5 }: 'big'; break } ⇒ big
def twice = { it * 2 }; twice(twice.call(2)) ⇒ 8
def add = { a, b -> a + b }; [[1, 2], [3, 4]].collect(add) ⇒ [3, 7]
[1].collect { [5].collect { it + 1 } + it } ⇒ [[6, 1]]
def no = null; "#{no?.size()} #{no ?: 'none'} #{0 ?: 1} #{'x' ?: 1}" ⇒ null none 1 x
['', 'a', 0, 0.0, 2, [], [0], [:], null, 'false'].collect { it ? 1 : 0 }.join('') ⇒ 0100101001
[!'', 'a' && 1, [] || 0, true ^ true, 6 & 3, 6 | 1] ⇒ [true, true, false, false, 2, 7]
[1 == 1.0, [1, [2]] == [1, [2]], [a: 1] == [a: 1], '1' == 1, null == false, 1 != 2] ⇒ [true, true, true, false, false, true]
[2 in [1, 2], 5 in 1..<5, 'a' in [a: 1], 'a' in 'abc', 1.0 in [1]] ⇒ [true, false, true, false, false]
['a' < 'b', 2 <=> 10, null < 1, 1.5 >= 1] ⇒ [true, -1, true, true]
['x' instanceof String, 1.5 instanceof Number, [] instanceof Map, null instanceof Object] ⇒ [true, true, false, false]
[('12' as int) + 1, 2.9 as Integer, (int) 7.5, [1, 1] as Set, [a: 1] as String] ⇒ [13, 2, 7, [1], [a:1]]
def k = 'x'; [(k): 1, k: 2, "#{k}y": 3, 4: 5, *: [z: 6]].toString() ⇒ [x:1, k:2, xy:3, 4:5, z:6]
def m = [a: [b: 'c']]; "$m.a.b. #{m."#{'a'}"} \$m" ⇒ c. [b:c] $m
'''a'b''' + """c"#{1 + 1}""" + /d\d\/$/ + '\u0041\101#{x}' ⇒ a'bc"2d\d/$AA#{x}
"#{[1, [a: null], 1..3, [:]]} #{1..2} #{if (true) 'y' else 'n'}" ⇒ [1, [a:null], 1..3, [:]] [1, 2] y
[a: 1, b: [c: 'x']] ⇒ {a=1, b={c=x}}
def constructor = [__proto__: 1]; "$constructor #{[:].constructor} #{[:].toString}" ⇒ [__proto__:1] null null
def fs = []; for (i in 1..2) fs << { i }; fs.collect { it() } ⇒ [2, 2]
[[true: 1]['true'], [1, 2, 3].unique { a, b -> a % 2 <=> b % 2 }, 'ab'.find { it == 'b' }, '(?' ==~ /[(?]+/] ⇒ [1, [1, 2], b, true]
assert 1 < 2 : 'never'; 8 / 2 / 2 /* not a string */ ⇒ 2
`);

export const NUMBERS = table(String.raw`
[7 / 2, 10 / 2, 1 / 3, 2 / 3, 1000000 / 3, 1 / 30000, 100 / 0.1, -1 / 8] ⇒ [3.5, 5, 0.3333333333, 0.6666666667, 333333.3333333333, 0.0000333333, 1.00E+3, -0.125]
[0.1 + 0.2, 1.10 * 3, 5.00 - 1, 1.123456789012 / 7, 1e3, 1.5e-8] ⇒ [0.3, 3.30, 4.00, 0.160493827002, 1E+3, 1.5E-8]
[2147483647 + 1, 2147483647L + 1, 9223372036854775807 + 1, 99999999999999999999 + 1] ⇒ [-2147483648, 2147483648, -9223372036854775808, 100000000000000000000]
[0.1d + 0.2d, 1d, 1e7d, 1d / 0, 1.0d / 3, 0.0001d] ⇒ [0.30000000000000004, 1.0, 1.0E7, Infinity, 0.3333333333333333, 1.0E-4]
[2 ** 10, 2 ** -1, 2 ** 40, 2.0 ** 2, -2 ** 2, 4 ** 0.5] ⇒ [1024, 0.5, 1099511627776, 4.00, -4, 2]
[7 % -3, (-7).intdiv(2), 0x1F, 010, 1_000, 0b11, 1 + 2 * 3 - 4, 1 << 4] ⇒ [1, -3, 31, 8, 1000, 3, 3, 16]
[(-2.50).abs(), 2.567d.round(2), 2.345.setScale(2, BigDecimal.ROUND_HALF_UP), 3.9.intValue()] ⇒ [2.50, 2.57, 2.35, 3]
[Math.max(1, 2), Math.round(2.5), Math.floor(2.5), Math.abs(-3), Math.pow(2, 3)] ⇒ [2, 3, 2.0, 3, 8.0]
[Integer.parseInt('007'), ' 5 '.toInteger(), '1.50'.toBigDecimal(), '2'.toDouble(), '1.5'.isInteger(), '1.5'.isNumber()] ⇒ [7, 5, 1.50, 2.0, false, true]
[1 + 'a', 'a' + 1 + 2, 'a' + null, 'ab' * 2, 'abcb' - 'b', 'a' + [k: 1]] ⇒ [1a, a12, anull, abab, acb, a[k:1]]
String.format('%05d|%-3s|%3s|%.2f|%%', -42, 'a', 1, 2.345) ⇒ -0042|a  |  1|2.35|%
`);

export const STRINGS = table(String.raw`
def s = 'request15'; [s[0..6], s[-2..-1], s[1], s[2..0], s[0..<2], s[1..<-1]] ⇒ [request, 15, e, qer, re, equest1]
def s = ' Ab '; [s.trim(), s.toUpperCase(), s.size(), s.contains('A'), s.indexOf('b'), s.empty] ⇒ [Ab,  AB , 4, true, 2, false]
['abc'.substring(1), 'abc'.take(9), 'abc'.drop(1), 'abc'.reverse(), 'abc'.capitalize(), '7'.padLeft(3, '0'), 'aaa'.count('aa')] ⇒ [bc, abc, bc, cba, Abc, 007, 2]
['a,b,,'.split(','), ',a'.split(','), 'a.b'.split('\\.'), 'abc'.split(''), 'a,b,c'.split(',', 2), ' a  b'.split().length, 'a//b'.tokenize('/')].toString() ⇒ [[a, b], [, a], [a, b], [a, b, c], [a, b,c], 2, [a, b]]
['a.b'.replace('.', '$&'), 'a1b22'.replaceAll(/(\d+)/, '<$1>'), 'aa'.replaceFirst('a', '\\$'), 'a1'.replaceAll(/([a-z])(\d)/) { all, l, d -> d + l }] ⇒ [a$&b, a<1>b<22>, $a, 1a]
['ab12' ==~ /[a-z]+\d+/, 'ab12' ==~ /\d+/, 'ab12' =~ /\d+/ ? 1 : 0, 'ab' ==~ /a|ab/, null ==~ /null/] ⇒ [true, false, 1, true, false]
def m = 'a1 b2' =~ /(\w)(\d)/; [m[1], m[0][2], m.size(), m.count, m.collect { it[1] }] ⇒ [[b2, b, 2], 1, 2, 2, [a, b]]
def m = 'id=42' =~ /id=(?<n>\d+)/; if (m) m.group(1) + m.group('n') + m.group() ⇒ 4242id=42
def m = 'a1 b2' =~ /\d/; def s = ''; while (m.find()) s += m.group(); s ⇒ 12
['A\nb' ==~ /(?is)a.B/, 'a.b' ==~ /\Qa.b\E/, 'é' ==~ /\p{Alpha}/, 'é' ==~ /\p{L}/, 'a-]}' ==~ /a\-]}/, 'a\n' =~ /a$/ ? 1 : 0, '\u00a0' ==~ /\s/, 'x-1' ==~ /[\w-]+/, 'x-.' ==~ /[\w-.]+/] ⇒ [true, true, false, true, true, 1, false, true, true]
['a1b22'.find(/\d+/), 'a1b22'.findAll(/\d+/), 'a'.find(/\d/), 'Y'.toBoolean(), 'a'.equalsIgnoreCase('A')] ⇒ [1, [1, 22], null, true, true]
['  |a\n  |b'.stripMargin().readLines(), '  a\n   b'.stripIndent().readLines()] ⇒ [[a, b], [a,  b]]
['żó'.getBytes('UTF-8').encodeBase64().toString(), new String('xbzDsw=='.decodeBase64(), 'UTF-8'), 'ab'.bytes.encodeHex(), URLEncoder.encode('a b/~', 'UTF-8')] ⇒ [xbzDsw==, żó, 6162, a+b%2F%7E]
def b = new StringBuilder(); 2.times { b.append(it) << ';' }; b ⇒ 0;1;
[UUID.randomUUID().toString() ==~ /[\da-f-]{36}/, System.currentTimeMillis() > 1e12, new Random().nextInt(1)] ⇒ [true, true, 0]
groovy.xml.XmlUtil.escapeXml('<a b="&">') ⇒ &lt;a b=&quot;&amp;&quot;&gt;
`);

export const COLLECTIONS = table(String.raw`
def l = [3, 1, 2]; [l.find { it < 3 }, l.findAll { it > 1 }, l.any { it > 2 }, l.every { it > 2 }, l.collect { it * 2 }.join('-')] ⇒ [1, [3, 2], true, false, 6-2-4]
def l = [3, 1, 2]; [l[-1], l[5], l[0..1], l.first(), l.last(), l.sum(), l.max(), l.min { -it }, l.count { it > 1 }, [].sum()] ⇒ [2, null, [3, 1], 3, 2, 6, 3, 3, 2, null]
def l = [10, 9, 1]; [l.sort(false), l.reverse(), l.toSorted { a, b -> b <=> a }, l.sort { it % 10 }, l] ⇒ [[1, 9, 10], [1, 9, 10], [10, 9, 1], [10, 1, 9], [10, 1, 9]]
[[1, 2] + [3] + 4, [1, 2, 1] - 1, [1, [2, [3]]].flatten(), [1, 1.0, 2].unique(), [0] * 2, (3..1).toList()] ⇒ [[1, 2, 3, 4], [2], [1, 2, 3], [1, 2], [0, 0], [3, 2, 1]]
def l = []; l.add('a'); l.addAll(['b', 'c']); l.remove(0); l[3] = 'd'; l ⇒ [b, c, null, d]
[(1..4).inject(0) { a, b -> a + b }, (1..4).groupBy { it % 2 }, ['a', 'bb'].collectEntries { [(it): it.size()] }, ['a', 'bb']*.size()].toString() ⇒ [10, [1:[1, 3], 0:[2, 4]], [a:1, bb:2], [1, 2]]
def s = ''; ['a', 'b'].eachWithIndex { x, i -> s += "$i$x" }; [k: 1].each { k, v -> s += k + v }; [j: 2].each { s += it.key + it.value }; s ⇒ 0a1bk1j2
def m = [b: 2, a: 1]; [m.findAll { k, v -> v > 1 }, m.find { it.value == 1 }, m.collect { k, v -> k * v }, m.sort(), m + [c: 3], m.subMap(['a'])].toString() ⇒ [[b:2], a=1, [bb, a], [a:1, b:2], [b:2, a:1, c:3], [a:1]]
def m = [b: 2, a: 1]; [m.size(), m.size, m.containsKey('a'), m.get('z', 0), m.keySet(), m.values().sum(), m.keySet() == ['z', 'a', 'b'] as Set] ⇒ [2, null, true, 0, [b, a, z], 3, true]
[[[a: 1], null, [a: 2]].a, [(1.5): 'x'][1.5], [1, 2].contains(2), [1, 2].containsAll([2]), [1, 2].indexOf(3), [[1], [2]].collectMany { it + 0 }] ⇒ [[1, 2], x, true, true, -1, [1, 0, 2, 0]]
groovy.json.JsonOutput.toJson([a: 'é"', b: 1.10, c: null, d: 1..2]) ⇒ {"a":"\u00e9\"","b":1.10,"c":null,"d":[1,2]}
new groovy.json.JsonBuilder(a: [1]).toPrettyString().readLines().join('|') ⇒ {|    "a": [|        1|    ]|}
new groovy.json.JsonSlurper().parseText('{"a": [1.50, {"b": "x\\n"}]}').a[0] + 1 ⇒ 2.50
`);

export const ON_XML = table(String.raw`
[req.xml.name(), req.xml.total.net.text(), req.xml.@id, req.xml['@id'], req.xml.'@p:kind', req.xml.line.size(), req.xml.note.name()] ⇒ [order, 10.50, 7, 7, rush, 2, note]
"[#{req.xml.text()}] [$req.xml.line] [#{req.xml.no.such.text()}]" ⇒ [ two one10.503] [ two one] []
[req.xml.line[1] == 'one', req.xml.total.count == 3, req.xml.@id == '7', req.xml.line[1] != 'two', req.xml.no == '', req.xml.line[1] in ['one']] ⇒ [true, true, true, true, true, true]
['one' == req.xml.line[1], req.xml.no == null, req.xml.no ? 1 : 0, req.xml.no.isEmpty(), req.xml.line[5] ? 1 : 0, req.xml.line.find { false } ? 1 : 0] ⇒ [false, false, 1, true, 0, 0]
[req.xml.'**'*.name(), req.xml.'*'.size(), req.xml.children()[2].name(), req.xml.'**'.find { it.name() == 'net' }.parent().name()] ⇒ [[order, line, line, total, net, count, note], 4, total, total]
[req.xml.line.find { it.@sku == 'b' }.text(), req.xml.line.findAll { it.text() }.size(), req.xml.line.collect { it.@sku }, req.xml.line*.@sku*.text().size(), req.xml.line.any { it == 'one' }] ⇒ [one, 2, [a, b], 2, true]
[req.xml.total.count.toInteger() + 1, req.xml.total.net.toBigDecimal() * 2, req.xml.line[-1].attributes().sku, req.xml.note[0].namespaceURI(), req.xml.line.@sku.join(',')] ⇒ [4, 21.00, b, urn:p, a,b]
def s = ''; for (line in req.xml.line) s += line.@sku; s + req.json ⇒ abnull
`);

export const ON_JSON = table(String.raw`
[req.json.id == 1, req.json.tags == ['a', true], req.json.price, req.json.price * 2, req.json.z + 1, req.json.no?.such, req.xml] ⇒ [true, true, 1.10, 2.20, 12345678902, null, null]
"$req.json.user.name #{req.json.users.n} #{req.json.users*.n.sum()} #{req.json['user']}" ⇒ Żaneta [1, 2] 3 [name:Żaneta]
req.json.user.name = 'Ola'; req.json.tags << 2; groovy.json.JsonOutput.toJson([req.json.user, req.json.tags]) ⇒ [{"name":"Ola"},["a",true,2]]
`);
