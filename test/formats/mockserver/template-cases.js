// Each case is a template's body, and what MockServer 5.15 makes of it. test/e2e holds them to the real server.
const MUSTACHE = [
  [
    '{{request.method}} {{request.path}} {{request.pathParameters.cart-id.0}} {{request.secure}} {{request.keepAlive}}',
    'POST /carts/7 7 false true',
  ],
  [
    '{{request.queryStringParameters.tag}} {{request.queryStringParameters.tag.1}} {{request.cookies.session}} {{request.cookies}}',
    '[a, b] b abc {session&#x3D;abc}',
  ],
  [
    '{{request.headers.X-Id.0}}|{{request.headers.x-id.0}}|{{missing.name}}|{{request.queryStringParameters.tag.size}}',
    '42|||2',
  ],
  [
    '{{request.queryStringParameters.q.0}} {{{request.queryStringParameters.q.0}}} {{&request.queryStringParameters.q.0}}',
    "&lt;b&#x3D;&#39; <b=' <b='",
  ],
  [
    '{{#request.queryStringParameters.entrySet}}{{-index}}:{{key}}={{value.0}}{{^-last}}, {{/-last}}{{/request.queryStringParameters.entrySet}}',
    '1:q=&lt;b&#x3D;&#39;, 2:tag=a',
  ],
  [
    '{{#request.headers.keySet}}{{^-first}},{{/-first}}{{this}}{{/request.headers.keySet}}',
    'Cookie,content-length,X-Id,Connection,Host,Content-Type',
  ],
  [
    '{{#request.queryStringParameters.values}}{{this.0.length}}{{#.}}.{{/.}}{{/request.queryStringParameters.values}}',
    '4.1..',
  ],
  [
    '{{#request.cookies}}{{session}} {{request.method}}{{/request.cookies}}{{^request.secure}} plain{{/request.secure}}{{! note }}',
    'abc POST plain',
  ],
  [
    '{{#jsonPath}}$.items{{/jsonPath}}{{#jsonPathResult}}{{name}}:{{price}}:{{#count}}some{{/count}}{{^count}}none{{/count}} {{/jsonPathResult}}',
    'tea:2.5:none pot:12.0:some ',
  ],
  [
    '{{#jsonPath}}$.items[?(@.price > 5)].name{{/jsonPath}}{{jsonPathResult}} {{jsonPathResult.0}}',
    '[&quot;pot&quot;] pot',
  ],
  [
    '{{#jsonPath}}$.items[0]{{/jsonPath}}{{{jsonPathResult}}} {{#jsonPath}}$.items.length(){{/jsonPath}}{{jsonPathResult}}',
    '{name=tea, price=2.5, count=0} 2',
  ],
  [
    '{{#jsonPath}}$.id{{/jsonPath}}{{jsonPathResult}} {{#jsonPath}}$.nothing{{/jsonPath}}{{jsonPathResult}}',
    '12345678901234567 12345678901234567',
  ],
  [
    '{{#xPath}}/Envelope/Body/order/item[2]{{/xPath}} {{#xPath}}//order/@id{{/xPath}} {{#xPath}}count(//item){{/xPath}} {{#xPath}}//order{{/xPath}}|{{#xPath}}//none{{/xPath}}',
    'pot 7 2 teapot|',
    'xml',
  ],
  ['{{=<% %>=}}<% request.method %>', 'POST'],
];

const VELOCITY = [
  [
    "$request.method $request.getPath() $request.pathParameters['cart-id'][0] $request.secure $!missing $missing $request.missing",
    'POST /carts/7 7 false  $missing $request.missing',
  ],
  [
    "$request.queryStringParameters.tag $request.queryStringParameters.tag[-1] $request.queryStringParameters.get('tag').size() $request.cookies",
    '[a, b] b 2 {session=abc}',
  ],
  [
    "$!request.headers['X-Id'][0]|$!request.headers['x-id'][0]|$request.headers.X-Id[0]|${request.method}s",
    '42||42|POSTs',
  ],
  [
    '#foreach($e in $request.queryStringParameters.entrySet())$foreach.count:$e.key=$e.getValue()[0]#if($foreach.hasNext), #end#end',
    "1:q=<b=', 2:tag=a",
  ],
  ['#foreach($n in [1..5])#if($n == 3)#break#end$n#if($foreach.first)!#end#end', '1!2'],
  [
    "#foreach($a in [1,2])#foreach($b in ['x','y'])$a$b$foreach.index #end$foreach.index;#end",
    '1x0 1y1 0;2x0 2y1 1;',
  ],
  [
    "#set($a = 7 / 2)#set($b = 7.0 / 2)#set($c = 7 % 4 + 2 * 3)#set($d = 1.5 * 2)#set($e = 'n' + 1)#set($f = 1 / 0)$a $b $c $d $e $f",
    '3 3.5 9 3.0 n1 $f',
  ],
  [
    "#if([])a#end#if('')b#end#if(0)c#end#if($missing)d#end#if(!$missing)e#end#if('1' == 1)f#end#if({})g#end#if(2 > 1 && 'a' != 'b')h#{else}i#end",
    'efh',
  ],
  [
    "#if($request.method eq 'GET')get#elseif($request.method == 'POST' and not $request.secure)post#end",
    'post',
  ],
  [
    "#set($p = $request.path)$p.substring(1, 5).toUpperCase() $p.length() $p.split('/')[2] $p.replace('/', '.') $p.replaceAll('/(\\w)', '_$1') $p.matches('/c.*') $p.contains('7') $p.indexOf('t') $p.empty",
    'CART 8 7 .carts.7 _carts_7 true true 4 false',
  ],
  [
    "#set($m = {'a': 1, 'b': ['x', true]})#set($m.c = 2.5)#set($old = $m.put('a', 5))$m $old $m.keySet() $m.containsKey('b') $m.size()",
    '{a=5, b=[x, true], c=2.5} 1 [a, b, c] true 3',
  ],
  [
    "#set($l = [])#set($ok = $l.add('x'))$l.add('y') $l $l.isEmpty() $l.contains('y') $l.get(0)",
    'true [x, y] false true x',
  ],
  [
    '#macro(tag $name $text)<$name>$text</$name>#end#tag(\'b\', $request.method)#set($s = "$request.method-x ${request.method}-x")$s',
    '<b>POST</b>$request.method-x POST-x',
  ],
  [
    "#set($j = $json.parse($request.body))$j.id #foreach($i in $j.items)$i.name:$i.price #end$j.items.size() $j.items[1].name $j.get('items').get(0).count $!j.nothing $json.id",
    '12345678901234567 tea:2.5 pot:12.0 2 pot 0  12345678901234567',
  ],
  [
    '#set($j = $json.parse($request.body))$esc.java($j.items[0]) $esc.java($j.items)',
    '{price=2.5, name=tea, count=0} [{price=2.5, name=tea, count=0}, {price=12.0, name=pot, count=1}]',
  ],
  [
    "#set($x = $xml.parse($request.body))$xml.find('//item[1]/text()') $x.find('//order').attr('id') $x.find('item').size() #foreach($i in $x.find('item'))$i.text,#end $x.find('//item').last",
    'tea 7 2 tea,pot, <item>pot</item>',
    'xml',
  ],
  [
    "$math.add(1, 2) $math.div(7, 2) $math.div(6, 2) $math.pow(2, 3) $math.max(1, 2.5) $math.round(2.5) $math.roundTo(2, 3.14159) $math.toInteger('42') $math.mul('2', 1.5) $math.floor(2.7) $math.mod(7, 4) $math.abs(-2)",
    '3 3.5 3 8 2.5 2 3.14 42 3.0 2 3 2',
  ],
  [
    "$esc.url('a b&c') $esc.xml('<a&b>') $esc.html('<i>') $esc.d $esc.hash $esc.java($esc.java('é\"'))",
    'a+b%26c &lt;a&amp;b&gt; &lt;i&gt; $ # \\u00E9\\"',
  ],
  [
    "$number.format('#,##0.00', 1234.5) $number.integer(2.5) $number.format(1234.56789) $number.percent(0.25)",
    '1,234.50 2 1,234.568 25%',
  ],
  [
    "$display.capitalize('tea') $display.list(['a', 'b', 'c']) $display.alt($missing, 'none') $display.truncate('a long text', 7) $collection.sort([3, 1, 2])",
    'Tea a, b and c none a lo... [1, 2, 3]',
  ],
  [
    "#ifnull($missing)null#end#ifnull($request)no#end #* note *##[[$raw]]# \\$request.method #evaluate('$request.method') costs $5",
    'null $raw $request.method POST costs $5',
  ],
  [
    "$date.format('yyyy-MM-dd', 1700000000000) $uuid.toString().length() $now_epoch.toString().length()",
    '2023-11-14 36 10',
  ],
  [
    "#set($n = 0)#set($id = $n.parseInt($request.pathParameters['cart-id'][0]) + 1)$id #if($request.queryStringParameters.tag[0] == 'a')yes#end",
    '8 yes',
  ],
];

const BODIES = {
  json: '{"id":12345678901234567,"items":[{"name":"tea","price":2.5,"count":0},{"name":"pot","price":12.0,"count":1}]}',
  xml: '<s:Envelope xmlns:s="urn:s"><s:Body><order id="7"><item>tea</item><item>pot</item></order></s:Body></s:Envelope>',
};

/** Each has an `expectation`, a `path` and `request` that reach only that, and the `expected` body. */
export const TEMPLATE_CASES = Object.entries({ MUSTACHE, VELOCITY })
  .flatMap(([templateType, cases]) => cases.map((each) => [templateType, ...each]))
  .map(([templateType, text, expected, kind = 'json'], at) => ({
    text,
    expected,
    expectation: {
      httpRequest: {
        path: '/carts/{cart-id}',
        pathParameters: { 'cart-id': ['.+'] },
        headers: { 'Content-Type': [`.*; case=${at}`] },
      },
      httpResponseTemplate: { templateType, template: `{ "body": "${text}" }` },
    },
    path: '/carts/7?tag=a&tag=b&q=%3Cb%3D%27',
    request: {
      method: 'POST',
      headers: {
        'X-Id': '42',
        Cookie: 'session=abc',
        Connection: 'keep-alive',
        'Content-Type': `application/${kind}; case=${at}`,
      },
      body: BODIES[kind],
    },
  }));
