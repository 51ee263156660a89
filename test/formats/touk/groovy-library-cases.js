// Closure bodies, and the text that Groovy 4.0 gives for each, on Java 17 in UTC and with the request XML.
// Groovy 2.4 gives the same, except for four that use what it lacks, such as tap.
import { table } from './groovy-cases.js';

export const CALLS = table(String.raw`
def twice = { it * 2 }; twice 4 ⇒ 8
def add = { a, b -> a + b }; def n = add 1, 2; n ⇒ 3
def l = []; l.add 'a'; l.add 0, 'b'; l.join '-' ⇒ b-a
def f = { m, x -> "$m.a$x" }; f a: 1, 2 ⇒ 12
def f = { n, c -> c(n) }; f 2, { it + 1 } ⇒ 3
def s = 'a-b'.replace '-', '+' concat '!'; s ⇒ a+b!
def m = [:]; m.n = Math.max 1, 2; m.n ⇒ 2
'abc'.with { toUpperCase() + size() + it } ⇒ ABC3abc
[a: 1].with { b = a + 1; c = 3; delegate }.toString() ⇒ [a:1, b:2, c:3]
def a = 5; [a: 1, b: 2].with { a + b } ⇒ 7
'ab'.with { [1, 2].with { size() + toUpperCase() } } ⇒ 2AB
req.xml.total.with { "$net/#{count.text()} #{name()}" } ⇒ 10.50/3 total
req.with { xml.name() } ⇒ order
new StringBuilder().with { sb -> ['a', 'b'].each { append it }; sb.toString() } ⇒ ab
def c = { toUpperCase() }; c.delegate = 'x'; c() ⇒ X
[1].tap { add 2 } ⇒ [1, 2]
def m = [a: 1]; m.with { a += 1; a++ }; m.a ⇒ 3
def total = 0; [1, 2].with { total = sum() }; total ⇒ 3
'x'.with { r = size() + 1; r } ⇒ 2
req.xml.with { line.collect { it.@sku }.join(',') + total.net } ⇒ a,b10.50
req.xml.with { Line.size() } ⇒ 0
`);

export const EXCEPTIONS = table(String.raw`
try { 'x'.toInteger() } catch (NumberFormatException e) { e.message } ⇒ For input string: "x"
try { 1 / 0 } catch (IllegalStateException | ArithmeticException e) { "$e" } ⇒ java.lang.ArithmeticException: Division by zero
try { req.json.a } catch (e) { e.toString() } ⇒ java.lang.NullPointerException: Cannot get property 'a' on null object
try { req.json.size() } catch (NullPointerException e) { e.message } ⇒ Cannot invoke method size() on null object
try { 'a'.substring(3) } catch (IndexOutOfBoundsException e) { 'short' } ⇒ short
try { throw new IllegalArgumentException('no') } catch (RuntimeException e) { [e.message, e instanceof IllegalArgumentException, e.cause] } ⇒ [no, true, null]
try { try { throw new Exception('in') } catch (RuntimeException e) { 'wrong' } } catch (Exception e) { e.getMessage() } ⇒ in
try { try { 'x' as int } catch (e) { throw new RuntimeException('outer', e) } } catch (e) { "$e.message $e.cause" } ⇒ outer java.lang.NumberFormatException: For input string: "x"
try { try { assert 1 > 2 } catch (e) { 'exception' } } catch (AssertionError e) { 'error' } ⇒ error
def s = ''; for (i in 1..3) { try { if (i == 2) continue; s += i } finally { s += '.' } }; s ⇒ 1..3.
try { 'a' } finally { 'b' } ⇒ a
try { new groovy.json.JsonSlurper().parseText('{"a":') .a } catch (groovy.json.JsonException e) { 'bad' } ⇒ bad
try { throw new RuntimeException() } catch (Throwable t) { [t.message, t] } ⇒ [null, java.lang.RuntimeException]
try { null + 1 } catch (NullPointerException e) { 'null' } ⇒ null
try { [].first() } catch (NoSuchElementException e) { 'none' } ⇒ none
try { [1][0].foo } catch (e) { 'missing' } ⇒ missing
try { 1.0.setScale(0) + 1.5.setScale(0) } catch (ArithmeticException e) { 'inexact' } ⇒ inexact
try { 5 % 0 } catch (ArithmeticException e) { 'zero' } ⇒ zero
try { 1.5 / 0 } catch (ArithmeticException e) { 'zero' } ⇒ zero
try { req.xml.no.text().toInteger() } catch (NumberFormatException e) { e.message } ⇒ For input string: ""
try { (req.xml.no as Integer) } catch (e) { 'bad' } ⇒ bad
try { int n = 'abc' } catch (e) { 'cast' } ⇒ cast
`);

export const ENCODINGS = table(String.raw`
Base64.encoder.encodeToString('żó?>>'.bytes) + ' ' + Base64.getUrlEncoder().withoutPadding().encodeToString('żó?>>>a'.getBytes('UTF-8')) ⇒ xbzDsz8+Pg== xbzDsz8-Pj5h
new String(Base64.decoder.decode('YTpi')) + new String(Base64.urlDecoder.decode('Pz8_'), java.nio.charset.StandardCharsets.UTF_8) + new String(Base64.mimeDecoder.decode('YQ\n==')) ⇒ a:b???a
new String(Base64.encoder.encode('a'.bytes)) + Base64.mimeEncoder.encodeToString(('a' * 60).bytes) ⇒ YQ==YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFh␍⏎YWFh
try { Base64.decoder.decode('a b') } catch (IllegalArgumentException e) { e.message } ⇒ Illegal base64 character 20
`);

export const JSON_BUILDER = table(String.raw`
def j = new groovy.json.JsonBuilder(); j { id 1; tags 'a', 'b'; user { name 'Ola'; none() }; map a: 1; list([1]); no null }; j ⇒ {"id":1,"tags":["a","b"],"user":{"name":"Ola","none":[]},"map":{"a":1},"list":[1],"no":null}
def j = new groovy.json.JsonBuilder(); j.order { id req.xml.@id.text(); lines([1, 2]) { n it } }; j.toString() ⇒ {"order":{"id":"7","lines":[{"n":1},{"n":2}]}}
def j = new groovy.json.JsonBuilder(); j.order(a: 1) { b 2 }; j.toPrettyString() ⇒ {⏎    "order": {⏎        "a": 1,⏎        "b": 2⏎    }⏎}
def j = new groovy.json.JsonBuilder(); j.order a: 1; j.content.order.a ⇒ 1
def j = new groovy.json.JsonBuilder(); j([1, 2]) { n -> id n }; j ⇒ [{"id":1},{"id":2}]
def j = new groovy.json.JsonBuilder(); j 1, 'a'; j ⇒ [1,"a"]
def j = new groovy.json.JsonBuilder(); j a: 1, b: { c 2 }; j ⇒ {"a":1,"b":{"c":2}}
def j = new groovy.json.JsonBuilder(); j.rows([1, 2]) { n -> id n }; j ⇒ {"rows":[{"id":1},{"id":2}]}
def j = new groovy.json.JsonBuilder(); j.none(); "$j #{new groovy.json.JsonBuilder()}" ⇒ {"none":{}} null
def j = new groovy.json.JsonBuilder(); def root = j { 'a-b' 1; ['x', 'y'].each { k -> "$k" k }; size 3; count 2 }; "$j $root" ⇒ {"a-b":1,"x":"x","y":"y","size":3,"count":2} [a-b:1, x:x, y:y, size:3, count:2]
groovy.json.JsonOutput.toJson([at: new Date(0)]) ⇒ {"at":"1970-01-01T00:00:00+0000"}
def j = new groovy.json.JsonBuilder(); j { a([x: 1]) { y 2 } }; j ⇒ {"a":[{"x":1},{"y":2}]}
def j = new groovy.json.JsonBuilder(); j { lines req.xml.line.collect { l -> [sku: l.@sku.text()] }; total req.xml.total.net.toBigDecimal(); Id 1; ok true; n(-1) }; j ⇒ {"lines":[{"sku":"a"},{"sku":"b"}],"total":10.50,"Id":1,"ok":true,"n":-1}
def j = new groovy.json.JsonBuilder(); j { lines(req.xml.line) { l -> sku l.@sku.text() } }; j ⇒ {"lines":[{"sku":"a"},{"sku":"b"}]}
def j = new groovy.json.JsonBuilder(); j { day java.time.DayOfWeek.MONDAY; at "#{java.time.Instant.EPOCH}" }; j ⇒ {"day":"MONDAY","at":"1970-01-01T00:00:00Z"}
def j = new groovy.json.JsonBuilder(); j.call { a 1 }; j.toString() ⇒ {"a":1}
def j = new groovy.json.JsonBuilder(); j([a: 1]); j.content.b = 2; j ⇒ {"a":1,"b":2}
groovy.json.JsonOutput.toJson { a 1 } ⇒ {"a":1}
`);

export const MARKUP = table(String.raw`
def w = new StringWriter(); new groovy.xml.MarkupBuilder(w).order(id: 7, q: '<\'"&\n\t') { line 'a<&>"ż'; empty(); blank ''; none null; 'p:x'(a: null, 'v'); deep { er { } } }; w ⇒ <order id='7' q='&lt;&apos;"&amp;&#10;&#09;'>⏎  <line>a&lt;&amp;&gt;"ż</line>⏎  <empty />⏎  <blank></blank>⏎  <none />⏎  <p:x a=''>v</p:x>⏎  <deep>⏎    <er />⏎  </deep>⏎</order>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); x.mkp.xmlDeclaration(version: '1.0', encoding: 'UTF-8'); x.a { mkp.comment 'c'; b(); mkp.yield '<'; mkp.yieldUnescaped '<i/>' }; w.toString() ⇒ <?xml version='1.0' encoding='UTF-8'?>⏎<a><!-- c -->⏎  <b />&lt;<i/>⏎</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); x.doubleQuotes = true; x.expandEmptyElements = true; x.omitNullAttributes = true; x.setOmitEmptyAttributes(true); x.a(b: '"\'', c: null, d: '') { e() }; w ⇒ <a b="&quot;'">⏎  <e></e>⏎</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); x.a { req.xml.line.each { l -> item(sku: l.@sku, l.text()) }; x."#{'n' + 1}"(1.50); t('x') { u() }; size 1; name 'n' }; x.second(); w ⇒ <a>⏎  <item sku='a'> two </item>⏎  <item sku='b'>one</item>⏎  <n1>1.50</n1>⏎  <t>x⏎    <u />⏎  </t>⏎  <size>1</size>⏎  <name>n</name>⏎</a>⏎<second />
def w = new StringWriter(); def add = { b, n -> b.n(n) }; def x = new groovy.xml.MarkupBuilder(w); x.'s:a'('xmlns:s': 'urn:s') { add(x, 1); add(delegate, [1, 2]); 's:b' { c 'v', k: 1 } }; w ⇒ <s:a xmlns:s='urn:s'>⏎  <n>1</n>⏎  <n>[1, 2]</n>⏎  <s:b>⏎    <c k='1'>v</c>⏎  </s:b>⏎</s:a>
def w = new StringWriter(); w << 'a'; w.write('b'); w.append('c'); "$w" ⇒ abc
new groovy.xml.StreamingMarkupBuilder().bind { order(id: 7, q: '<\'"&\n\t') { line 'a<&>"\'ż😀'; empty(); blank ''; deep { er { } }; t('x') { u() }; v(1, a: 2) } } ⇒ <order id='7' q='&lt;&apos;"&amp;&#10;&#09;'><line>a&lt;&amp;&gt;"'&#x17c;&#x1f600;</line><empty/><blank></blank><deep><er></er></deep><t><u/></t><v a='2'>1</v></order>
new groovy.xml.StreamingMarkupBuilder().bind { mkp.xmlDeclaration(); mkp.declareNamespace(s: 'urn:s', '': 'urn:d'); s.a(x: 1) { s.b('s:k': 1); c(); 's:d'() } }.toString() ⇒ <?xml version='1.0'?>⏎<s:a x='1' xmlns:s='urn:s' xmlns='urn:d'><s:b s:k='1'/><c/><s:d/></s:a>
def b = new groovy.xml.StreamingMarkupBuilder(); b.encoding = 'UTF-8'; b.useDoubleQuotes = true; b.bind { mkp.xmlDeclaration(); a(b: '"\'ż', 'ż') } ⇒ <?xml version="1.0" encoding="UTF-8"?>⏎<a b="&quot;'ż">ż</a>
def body = { a { mkp.yield '<'; mkp.yieldUnescaped '<i/>'; mkp.comment 'c'; out << 'x'; unescaped << '<j/>'; mkp.yield { k() } } }; new groovy.xml.StreamingMarkupBuilder().bind(body) ⇒ <a>&lt;<i/><!--c-->x<j/><k/></a>
new groovy.xml.StreamingMarkupBuilder().bind { x -> namespaces << [p: 'urn:p']; x.a { p.b(); mkp.pi(t: [a: 1]) } } ⇒ <a xmlns:p='urn:p'><p:b/><?t a='1'?></a>
new groovy.xml.StreamingMarkupBuilder().bind { copy { mkp.yield req.xml.total; id req.xml.@id; l(req.xml.line[1]) } } ⇒ <copy><total><net>10.50</net><count>3</count></total><id>7</id><l><line sku='b'>one</line></l></copy>
new groovy.xml.StreamingMarkupBuilder().bindNode(req.xml) ⇒ <order p:kind='rush' id='7' xmlns:p='urn:p'><line sku='a'> two </line><line sku='b'>one</line><total><net>10.50</net><count>3</count></total><p:note></p:note></order>
new groovy.xml.StreamingMarkupBuilder().bind { a(null); b(c: null); 'x:y'('xmlns:x': 'urn:x') } ⇒ <a/><b c=''/><x:y xmlns:x='urn:x'/>
new groovy.xml.StreamingMarkupBuilder().bind { a(null); b(c: null); d(xmlns: 'urn:x') } ⇒ <a/><b c=''/><d xmlns='urn:x'/>
new groovy.xml.StreamingMarkupBuilder(useDoubleQuotes: true, expandEmptyElements: true).bind { a(b: 1) } ⇒ <a b="1"></a>
def w = new StringWriter(); w << new groovy.xml.StreamingMarkupBuilder().bind { a 'ż' }; w ⇒ <a>&#x17c;</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(new IndentPrinter(new PrintWriter(w), '', false)); x.a { b 1; c() }; w ⇒ <a><b>1</b><c /></a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); x.Order { Id 1; Line(n: 1) { Sku req.xml.line[0].@sku }; if (req.xml.no.size()) No() else Yes 2; for (i in 1..2) I i + 1 }; w ⇒ <Order>⏎  <Id>1</Id>⏎  <Line n='1'>⏎    <Sku>a</Sku>⏎  </Line>⏎  <Yes>2</Yes>⏎  <I>2</I>⏎  <I>3</I>⏎</Order>
def w = new StringWriter(); new groovy.xml.MarkupBuilder(w).with { a { b 1 } }; w ⇒ <a>⏎  <b>1</b>⏎</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); x.a { req.xml.total.with { n net.text(); t(name()) }; find 1; count 2; text 'x'; value 3; date new Date(0).format('yyyy') }; w ⇒ <a>⏎  <n>10.50</n>⏎  <t>total</t>⏎  <find>1</find>⏎  <count>2</count>⏎  <text>x</text>⏎  <value>3</value>⏎  <date>1970</date>⏎</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); def part = { b 1 }; x.a { part.delegate = delegate; part(); c part }; w ⇒ <a>⏎  <b>1</b>⏎  <c>⏎    <b>1</b>⏎  </c>⏎</a>
def w = new StringWriter(); def x = new groovy.xml.MarkupBuilder(w); try { x.a { throw new IllegalStateException('x') } } catch (e) { 'caught' } ⇒ caught
new groovy.xml.StreamingMarkupBuilder().bind { mkp.declareNamespace(SOAP: 'urn:s'); SOAP.Envelope { SOAP.Body { 'p:a'('xmlns:p': 'urn:p', 1) } } } ⇒ <SOAP:Envelope xmlns:SOAP='urn:s'><SOAP:Body><p:a xmlns:p='urn:p'>1</p:a></SOAP:Body></SOAP:Envelope>
`);

export const SLURPER = table(String.raw`
new XmlSlurper().parseText('<a x="1"><b>2</b></a>').with { b.toInteger() + it.@x.toInteger() } ⇒ 3
new XmlSlurper(false, false).parseText('<s:a xmlns:s="urn:s"><s:b>1</s:b></s:a>').with { [name(), it.'s:b'.text(), it.b.size()] } ⇒ [s:a, 1, 0]
try { new XmlSlurper().parseText('<a>') } catch (org.xml.sax.SAXParseException e) { 'bad' } ⇒ bad
def x = req.xml.declareNamespace(q: 'urn:p', z: 'urn:z'); [x.'q:note'.size(), x.'z:note'.size(), x.':note'.size(), x.':line'.size(), x.'*:note'.size(), x.'@q:kind', x.'q:*'.size()] ⇒ [1, 0, 0, 2, 1, rush, 4]
[req.xml.'p:note'.size(), req.xml.'z:note'.size(), req.xml.'@p:kind', req.xml.lookupNamespace('p')] ⇒ [0, 0, rush, urn:p]
def x = new XmlSlurper().parseText('<a xmlns="urn:a"><b><c>1</c></b></a>'); x.declareNamespace(n: 'urn:a'); [x.'n:b'.'n:c'.text(), x.'n:b'[0].'n:c'.text(), x.b.collect { it.'n:c'.text() }] ⇒ [1, 1, [1]]
groovy.xml.XmlUtil.serialize(req.xml) ⇒ <?xml version="1.0" encoding="UTF-8"?><order xmlns:p="urn:p" p:kind="rush" id="7">⏎  <line sku="a"> two </line>⏎  <line sku="b">one</line>⏎  <total>⏎    <net>10.50</net>⏎    <count>3</count>⏎  </total>⏎  <p:note/>⏎</order>⏎
groovy.xml.XmlUtil.serialize(req.xml.total) ⇒ <?xml version="1.0" encoding="UTF-8"?><total>⏎  <net>10.50</net>⏎  <count>3</count>⏎</total>⏎
groovy.xml.XmlUtil.serialize(req.xml.line[1]) ⇒ <?xml version="1.0" encoding="UTF-8"?><line sku="b">one</line>⏎
groovy.xml.XmlUtil.serialize(req.xml.note[0]) ⇒ <?xml version="1.0" encoding="UTF-8"?><p:note xmlns:p="urn:p"/>⏎
groovy.xml.XmlUtil.serialize(new XmlSlurper().parseText('<a xmlns="urn:a" z="1" b="2"><b>ż&lt;</b><c xmlns="urn:c"><d/></c><e xmlns=""/></a>')) ⇒ <?xml version="1.0" encoding="UTF-8"?><tag0:a xmlns:tag0="urn:a" b="2" z="1">⏎  <tag0:b>ż&lt;</tag0:b>⏎  <tag1:c xmlns:tag1="urn:c">⏎    <tag1:d/>⏎  </tag1:c>⏎  <e/>⏎</tag0:a>⏎
groovy.xml.XmlUtil.serialize(new XmlSlurper().parseText('<s:E xmlns:s="urn:s" xmlns:p="urn:p" xmlns:u="urn:u"><s:B><p:a><p:b u:k="1">1</p:b><c/></p:a></s:B></s:E>').B.a[0]) ⇒ <?xml version="1.0" encoding="UTF-8"?><p:a xmlns:p="urn:p">⏎  <p:b xmlns:u="urn:u" u:k="1">1</p:b>⏎  <c/>⏎</p:a>⏎
groovy.xml.XmlUtil.serialize(new XmlSlurper().parseText('<s:E xmlns:s="urn:s"><s:B><a xmlns="urn:a"><b/></a></s:B></s:E>')) ⇒ <?xml version="1.0" encoding="UTF-8"?><s:E xmlns:s="urn:s">⏎  <s:B>⏎    <tag0:a xmlns:tag0="urn:a">⏎      <tag0:b/>⏎    </tag0:a>⏎  </s:B>⏎</s:E>⏎
groovy.xml.XmlUtil.serialize(new XmlSlurper().parseText('<a xmlns="urn:a"><b/></a>').declareNamespace(n: 'urn:a')) ⇒ <?xml version="1.0" encoding="UTF-8"?><n:a xmlns:n="urn:a">⏎  <n:b/>⏎</n:a>⏎
groovy.xml.XmlUtil.serialize('<a z="&quot;\'&#10;>" xmlns:p="urn:p" b="2"><p:b>ż&amp;"></p:b><c></c><d><e> </e></d></a>') ⇒ <?xml version="1.0" encoding="UTF-8"?><a xmlns:p="urn:p" z="&quot;'&#10;&gt;" b="2">⏎  <p:b>ż&amp;"&gt;</p:b>⏎  <c/>⏎  <d>⏎    <e> </e>⏎  </d>⏎</a>⏎
groovy.xml.XmlUtil.serialize('<a>\n  <b>1</b>\n</a>') ⇒ <?xml version="1.0" encoding="UTF-8"?><a>⏎    ⏎  <b>1</b>⏎  ⏎</a>⏎
groovy.xml.XmlUtil.serialize('<a>x<b>1</b>y<c/></a>') ⇒ <?xml version="1.0" encoding="UTF-8"?><a>⏎  x⏎  <b>1</b>⏎  y⏎  <c/>⏎</a>⏎
groovy.xml.XmlUtil.serialize('<?xml version="1.0"?><!--top--><a><!--c--><b><![CDATA[<]]></b></a>') ⇒ <?xml version="1.0" encoding="UTF-8"?><!--top--><a>⏎  <!--c-->⏎  <b><![CDATA[<]]></b>⏎</a>⏎
groovy.xml.XmlUtil.serialize(new groovy.xml.StreamingMarkupBuilder().bind { a { b 'ż' } }) ⇒ <?xml version="1.0" encoding="UTF-8"?><a>⏎  <b>ż</b>⏎</a>⏎
groovy.xml.XmlUtil.serialize(req.xml.total.net) ⇒ <?xml version="1.0" encoding="UTF-8"?><net>10.50</net>⏎
groovy.xml.XmlUtil.serialize('<a>x&#13;\ty</a>') ⇒ <?xml version="1.0" encoding="UTF-8"?><a>x&#13;	y</a>⏎
try { groovy.xml.XmlUtil.serialize('<a>') } catch (e) { 'bad' } ⇒ bad
groovy.xml.XmlUtil.serialize(new XmlSlurper().parseText('<a id="1" name="n" code="c" type="t">😀</a>')) ⇒ <?xml version="1.0" encoding="UTF-8"?><a code="c" name="n" id="1" type="t">&#128512;</a>⏎
`);

export const DATES = table(String.raw`
def d = new Date(1709210096789); [d, d.time, d.format('yyyy-MM-dd HH:mm:ss.SSS'), (d + 1).format('d MMM yy'), (d - 60).format('D'), d - (d - 3), d.toInstant()] ⇒ [Thu Feb 29 12:34:56 UTC 2024, 1709210096789, 2024-02-29 12:34:56.789, 1 Mar 24, 365, 3, 2024-02-29T12:34:56.789Z]
new Date(1709210096789).format("EEE EEEE MMMM M h:mm a K k u G 'o''clock' '' z Z X XX XXX S y", TimeZone.getTimeZone('Europe/Warsaw')) ⇒ Thu Thursday February 2 1:34 PM 1 13 4 AD o'clock ' CET +0100 +01 +0100 +01:00 789 2024
def f = new java.text.SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ssXXX", Locale.US); f.timeZone = TimeZone.getTimeZone('America/New_York'); [f.format(new Date(1720000000000)), f.parse('2024-01-02T03:04:05+01:00').time] ⇒ [2024-07-03T05:46:40-04:00, 1704161045000]
def f = new java.text.SimpleDateFormat('EEE, dd MMM yyyy HH:mm:ss zzz'); f.setTimeZone(TimeZone.getTimeZone('GMT')); [f.format(new Date(0)), f.parse('Tue, 02 jan 2024 03:04:05 GMT').time, f.format(5000L)] ⇒ [Thu, 01 Jan 1970 00:00:00 GMT, 1704164645000, Thu, 01 Jan 1970 00:00:05 GMT]
[new java.text.SimpleDateFormat('yyyyMMdd').parse('20240230'), new java.text.SimpleDateFormat('dd.MM.yy hh:mm a').parse('1.2.99 12:30 AM and more'), Date.parse('yyyy-MM-dd', '2024-03-01')] ⇒ [Fri Mar 01 00:00:00 UTC 2024, Mon Feb 01 00:30:00 UTC 1999, Fri Mar 01 00:00:00 UTC 2024]
def f = new java.text.SimpleDateFormat('yyyy-MM-dd'); f.lenient = false; try { f.parse('2024-02-30') } catch (java.text.ParseException e) { e.message } ⇒ Unparseable date: "2024-02-30"
def a = new Date(1000); def b = new Date(1001); [a < b, a == b, a == new Date(1000), a.before(b), a.after(b), [b, a].min().time, a instanceof Date, a.compareTo(b)] ⇒ [true, false, true, true, false, 1000, true, -1]
Date d = new Date(1709210096789); d.clearTime(); d.time += 1; [d.time, Date.from(java.time.Instant.ofEpochSecond(5)).time, d.format('HH z', TimeZone.getTimeZone('GMT+2')), TimeZone.getTimeZone('nowhere').ID] ⇒ [1709164800001, 5000, 02 GMT+02:00, GMT]
[new Date(0).format('yyyy-MM-dd').size(), new Date(0).plus(1).time, new Date(86400000).minus(1).time, "on " + new Date(0), new Date(0).format("HH:mm z", TimeZone.getTimeZone('UTC')), new Date(0) ? 1 : 0] ⇒ [10, 86400000, 0, on Thu Jan 01 00:00:00 UTC 1970, 00:00 UTC, 1]
new java.text.SimpleDateFormat('yyyy-MM-dd HH:mm:ss.SSSZ').with { timeZone = TimeZone.getTimeZone('Asia/Kolkata'); [format(new Date(0)), parse('2020-01-01 00:00:00.5-0130').time] } ⇒ [1970-01-01 05:30:00.000+0530, 1577842200005]
def c = Calendar.getInstance(TimeZone.getTimeZone('Europe/Warsaw')); c.time = new Date(1706700000123); c.add(Calendar.MONTH, 1); c.add Calendar.DATE, 31; c.set(Calendar.HOUR_OF_DAY, 0); [c.time, c.get(Calendar.YEAR), c.get(Calendar.MONTH), c.get(Calendar.DAY_OF_WEEK), c.get(Calendar.DAY_OF_YEAR), c.get(Calendar.MILLISECOND), c.timeInMillis, Calendar.instance > c] ⇒ [Sat Mar 30 23:20:00 UTC 2024, 2024, 2, 1, 91, 123, 1711840800123, true]
`);

export const JAVA_TIME = table(String.raw`
def d = java.time.LocalDate.of(2024, 1, 31); [d, d.plusMonths(1), d.minusDays(31), d.plusYears(1).plusWeeks(1), d.year, d.month, d.monthValue, d.dayOfWeek, d.dayOfWeek.value, d.dayOfYear, d.withDayOfMonth(1), d.lengthOfMonth(), d.leapYear, d.toEpochDay()] ⇒ [2024-01-31, 2024-02-29, 2023-12-31, 2025-02-07, 2024, JANUARY, 1, WEDNESDAY, 3, 31, 2024-01-01, 31, true, 19753]
def t = java.time.LocalDateTime.parse('2024-02-29T10:00'); [t, t.plusSeconds(1), t.plusNanos(1000), t.withNano(120000000), t.minusHours(11), t.toLocalDate(), t.toLocalTime(), t.withYear(2023), t.toInstant(java.time.ZoneOffset.UTC), t.toEpochSecond(java.time.ZoneOffset.ofHours(2))] ⇒ [2024-02-29T10:00, 2024-02-29T10:00:01, 2024-02-29T10:00:00.000001, 2024-02-29T10:00:00.120, 2024-02-28T23:00, 2024-02-29, 10:00, 2023-02-28T10:00, 2024-02-29T10:00:00Z, 1709193600]
def i = java.time.Instant.parse('2024-02-29T10:00:00.120Z'); [i, i.toEpochMilli(), i.epochSecond, i.plusSeconds(60), i.plus(2, java.time.temporal.ChronoUnit.DAYS), i.truncatedTo(java.time.temporal.ChronoUnit.SECONDS), i.minus(java.time.Duration.ofMinutes(90)), java.time.Instant.ofEpochMilli(-1), java.time.Instant.EPOCH] ⇒ [2024-02-29T10:00:00.120Z, 1709200800120, 1709200800, 2024-02-29T10:01:00.120Z, 2024-03-02T10:00:00.120Z, 2024-02-29T10:00:00Z, 2024-02-29T08:30:00.120Z, 1969-12-31T23:59:59.999Z, 1970-01-01T00:00:00Z]
def z = java.time.Instant.parse('2024-03-30T11:00:00Z').atZone(java.time.ZoneId.of('Europe/Warsaw')); [z, z.plusDays(1), z.plusHours(24), z.withZoneSameInstant(java.time.ZoneOffset.UTC), z.toOffsetDateTime(), z.offset, z.zone, z.withZoneSameInstant(java.time.ZoneId.of('UTC'))] ⇒ [2024-03-30T12:00+01:00[Europe/Warsaw], 2024-03-31T12:00+02:00[Europe/Warsaw], 2024-03-31T13:00+02:00[Europe/Warsaw], 2024-03-30T11:00Z, 2024-03-30T12:00+01:00, +01:00, Europe/Warsaw, 2024-03-30T11:00Z[UTC]]
def w = java.time.ZoneId.of('Europe/Warsaw'); [java.time.LocalDateTime.of(2024, 3, 31, 2, 30).atZone(w), java.time.LocalDateTime.of(2024, 10, 27, 2, 30, 1).atZone(w), java.time.LocalDate.parse('2024-01-01').atStartOfDay(w), java.time.LocalDateTime.ofInstant(java.time.Instant.EPOCH, w), java.time.ZonedDateTime.parse('2024-10-27T02:30+01:00[Europe/Warsaw]')] ⇒ [2024-03-31T03:30+02:00[Europe/Warsaw], 2024-10-27T02:30:01+02:00[Europe/Warsaw], 2024-01-01T00:00+01:00[Europe/Warsaw], 1970-01-01T01:00, 2024-10-27T02:30+01:00[Europe/Warsaw]]
def o = java.time.OffsetDateTime.parse('2024-02-29T10:00:00-03:30'); [o, o.toInstant(), o.withOffsetSameInstant(java.time.ZoneOffset.of('+01:00')), o.hour, o.isAfter(o.minusMinutes(1)), o < o.plusDays(1)] ⇒ [2024-02-29T10:00-03:30, 2024-02-29T13:30:00Z, 2024-02-29T14:30+01:00, 10, true, true]
def o = java.time.ZonedDateTime.of(2024, 2, 9, 10, 0, 0, 120000000, java.time.ZoneId.of('Europe/Warsaw')); [o.format(java.time.format.DateTimeFormatter.ISO_DATE_TIME), o.format(java.time.format.DateTimeFormatter.ISO_OFFSET_DATE_TIME), o.format(java.time.format.DateTimeFormatter.ISO_INSTANT), o.format(java.time.format.DateTimeFormatter.ISO_DATE), o.format(java.time.format.DateTimeFormatter.ISO_LOCAL_TIME), o.format(java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME), o.toLocalDate().format(java.time.format.DateTimeFormatter.BASIC_ISO_DATE), o.toLocalDateTime().withNano(0).format(java.time.format.DateTimeFormatter.ISO_DATE_TIME)] ⇒ [2024-02-09T10:00:00.12+01:00[Europe/Warsaw], 2024-02-09T10:00:00.12+01:00, 2024-02-09T09:00:00.120Z, 2024-02-09+01:00, 10:00:00.12, Fri, 9 Feb 2024 10:00:00 +0100, 20240209, 2024-02-09T10:00:00]
java.time.format.DateTimeFormatter.ofPattern("uuuu/MM/dd E h a SS SSSSSS X xxx Z z VV").withZone(java.time.ZoneId.of('UTC')).format(java.time.Instant.ofEpochMilli(1709210096789)) ⇒ 2024/02/29 Thu 12 PM 78 789000 Z +00:00 +0000 UTC UTC
def f = java.time.format.DateTimeFormatter.ofPattern('dd.MM.yyyy[ HH:mm]'); [java.time.LocalDate.parse('31.04.2024', f), java.time.LocalDateTime.parse('01.02.2024 03:04', f), java.time.LocalDate.of(2024, 1, 2).format(f)] ⇒ [2024-04-30, 2024-02-01T03:04, 02.01.2024]
try { java.time.LocalDate.parse('2024-02-30') } catch (java.time.format.DateTimeParseException e) { 'bad' } ⇒ bad
try { java.time.LocalDate.of(2024, 1, 2).format(java.time.format.DateTimeFormatter.ofPattern('HH')) } catch (java.time.DateTimeException e) { 'no hour' } ⇒ no hour
def a = java.time.LocalDate.of(2024, 1, 31); def b = java.time.LocalDate.of(2025, 3, 30); [java.time.temporal.ChronoUnit.DAYS.between(a, b), java.time.temporal.ChronoUnit.MONTHS.between(a, b), b.until(a, java.time.temporal.ChronoUnit.YEARS), a.isBefore(b), a == b, a.dayOfWeek == java.time.DayOfWeek.WEDNESDAY, a.atTime(9, 5)] ⇒ [424, 13, -1, true, false, true, 2024-01-31T09:05]
def d = java.time.Duration.between(java.time.LocalTime.of(9, 0), java.time.LocalTime.parse('10:30:01.5')); [d, d.toMinutes(), d.seconds, d.toMillis(), java.time.Duration.ofDays(2), java.time.Duration.ZERO, java.time.Duration.parse('P1DT2M').plusSeconds(1), java.time.Duration.ofMillis(-1500), java.time.LocalTime.of(23, 0).plusHours(2)] ⇒ [PT1H30M1.5S, 90, 5401, 5401500, PT48H, PT0S, PT24H2M1S, PT-1.5S, 01:00]
def d = java.time.LocalDate.of(2024, 1, 31); [d + 1, d - 1, d.format('dd/MM'), d - (d - 3), d.atStartOfDay() + 1, java.time.Instant.EPOCH + java.time.Duration.ofHours(1)] ⇒ [2024-02-01, 2024-01-30, 31/01, 3, 2024-01-31T00:00:01, 1970-01-01T01:00:00Z]
[java.time.LocalTime.of(10, 0, 0, 100), java.time.LocalTime.of(0, 0, 10), java.time.LocalTime.MIDNIGHT, java.time.LocalDate.of(2024, java.time.Month.MAY, 1), java.time.LocalDate.of(1969, 12, 28).dayOfWeek, java.time.Duration.ofSeconds(10), java.time.Duration.ofMillis(500), java.time.Instant.parse('2024-01-01T00:00:00+01:00'), java.time.Instant.ofEpochSecond(0, 1)] ⇒ [10:00:00.000000100, 00:00:10, 00:00, 2024-05-01, SUNDAY, PT10S, PT0.5S, 2023-12-31T23:00:00Z, 1970-01-01T00:00:00.000000001Z]
[java.time.LocalDateTime.of(2024, 1, 1, 0, 0, 10).format(java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME), java.time.LocalDateTime.of(2024, 1, 1, 0, 0).format("yyyy-MM-dd'T'HH:mm:ss.SSS'Z'"), java.time.LocalDate.parse('2024/01/02', 'yyyy/MM/dd'), java.time.ZonedDateTime.parse('Tue, 3 Jun 2008 11:05:30 GMT', java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME)] ⇒ [2024-01-01T00:00:10, 2024-01-01T00:00:00.000Z, 2024-01-02, 2008-06-03T11:05:30Z]
switch (java.time.LocalDate.of(2024, 1, 6).dayOfWeek) { case java.time.DayOfWeek.SATURDAY: return 'weekend'; default: 'work' } ⇒ weekend
def a = java.time.OffsetDateTime.parse('2024-01-01T01:00+01:00'); def b = java.time.OffsetDateTime.parse('2024-01-01T00:00Z'); [a == b, a.isEqual(b), a.withOffsetSameInstant(java.time.ZoneOffset.UTC) == b] ⇒ [false, true, true]
try { java.time.ZoneId.of('Mars/Base') } catch (java.time.DateTimeException e) { e.message } ⇒ Unknown time-zone ID: Mars/Base
try { java.time.LocalDate.of(2023, 2, 29) } catch (java.time.DateTimeException e) { 'none' } ⇒ none
`);
