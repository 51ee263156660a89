import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  action,
  dispatch,
  envelope,
  face,
  headers,
  operation,
  properties,
  response,
  rest,
  scripted,
  serveProject,
  soap,
  text,
} from './project.js';

const ORDER =
  '<o:order xmlns:o="urn:o" id="7"><o:item>tea</o:item><o:item>milk</o:item><note xmlns="urn:n">hi</note><none/></o:order>';
const HOLDER = 'def holder = new com.eviware.soapui.support.XmlHolder(mockRequest.requestContent)\n';

/** Posts to one action for each pair of a response and what it must give. */
async function expectEach(cases, toResponse, request = { body: ORDER }) {
  const actions = cases.map(([source], at) => action(`POST /${at}/`, toResponse(source)));
  const server = await serveProject(
    properties({ Host: 'example.test', url: 'http://${#Project#host}' }),
    rest(properties({ tier: 'gold' }), ...actions),
  );
  for (const [at, [source, expected]] of cases.entries())
    expect.soft(await server.get(`/${at}/a%20b?q=1&q=2`, request), source).toEqual(expected);
}

describe('scripts', () => {
  it('see the request, the project and XML as in SoapUI', () =>
    expectEach(
      [
        [
          `${HOLDER}context.out = holder.getNodeValue('//o:item[2]') + holder['//@id'] + holder['//*:item']`,
          'milk7[tea, milk]',
        ],
        [
          `${HOLDER}context.out = [holder['//ns1:note'], holder.getNodeValue('//note'), holder['//none'], holder['count(//o:item)']]`,
          '[hi, null, null, 2]',
        ],
        [
          `${HOLDER}holder.namespaces['x'] = 'urn:n'; holder['//x:note'] = 'a<'; holder.removeDomNodes('//*:item'); context.out = holder.xml`,
          '<o:order xmlns:o="urn:o" id="7"><note xmlns="urn:n">a&lt;</note><none/></o:order>',
        ],
        [
          `${HOLDER}context.out = holder.getDomNodes('//o:item').collect { it.localName + it.firstChild.nodeValue }`,
          '[itemtea, itemmilk]',
        ],
        [`${HOLDER}context.out = holder["exists(//o:item[matches(upper-case(.), '^MI')])"]`, 'true'],
        [
          `import com.eviware.soapui.support.GroovyUtils as U
          import groovy.xml.*
          context.out = new U(context).getXmlHolder(mockRequest.requestContent).getNodeValue('//@id')`,
          '7',
        ],
        ['context.out = new XmlSlurper().parseText(mockRequest.requestContent).item[0]', 'tea'],
        [
          'def r = mockRequest.httpRequest; context.out = [mockRequest.method, mockRequest.path[-3..-1], r.queryString, r.getParameter("q")]',
          '[POST, a b, q=1&q=2, 1]',
        ],
        [
          'def h = mockRequest.requestHeaders; context.out = [h["X-Key"], h.get("X-Key", ""), h.get("None", "no"), h.None]',
          '[[k], k, no, null]',
        ],
        [
          'context.out = context.mockService.project.getPropertyValue("Host") + context.expand(\'${#MockService#tier}\')',
          'example.testgold',
        ],
        [
          `total = 0
          def twice = twice(2)
          add(twice, 1)
          context.out = total
          static int twice(int twice) { twice * 2 }
          void add(a, b) { add(a); add(b) }
          def add(a) throws Exception {
            total += a
          }`,
          '5',
        ],
        [
          `context.out = context.expand('\${#Project#' + 'Host}') + context.mockService.properties.tier.value`,
          'example.testgold',
        ],
        ['\ndef first(a) {\n  a.size()\n}\n\nfirst(null)', expect.stringContaining('failed at line 3')],
        ['context.db.firstRow("select 1")', expect.stringContaining('cannot reach a database')],
        [
          'Map m = new HashMap<String, String>(); synchronized (m) { m.put("a", "b") }; context.out = m.a',
          'b',
        ],
        ['def log = [a: 1]; log.with { a = 2 }; context.out = log', '{a=2}'],
        ['context.out = "shared"; requestContext.out = "own"', 'own'],
        [
          '\n\ndef a = null\na.size()',
          expect.stringMatching(/^the script of the response "R" of ".*" failed at line 4: Cannot invoke/),
        ],
      ],
      scripted,
      { body: ORDER, headers: { 'x-key': 'k' } },
    ));

  it('keep context and changed responses from call to call, for each service', async () => {
    const start = `context.seen = [:]; context.sum = 0.10; context.since = new Date(5); context.big = 2L ** 40; context.f = { 1 }
      context.day = java.time.LocalDate.of(2030, 1, 31)`;
    const server = await serveProject(
      rest(
        text('startScript', start),
        action(
          'GET /see',
          scripted(
            'context.seen[context.seen.size()] = context.sum += 1',
            '${seen} ${=since.time} ${=day.plusDays(1)} ${big}',
          ),
        ),
        action(
          'GET /grow',
          scripted(
            `mockResponse.responseContent += '!'; mockResponse.responseHttpStatus = 201
           def all = mockResponse.responseHeaders; all['X-A'] = ['1', '2']; mockResponse.responseHeaders = all`,
            'hi',
          ),
        ),
        action('GET /closure', scripted('context.f.call()')),
      ),
      rest(action('GET /', response('R', '[${seen}]')))
        .replace('name="Shop"', 'name="Other"')
        .replace('path="/"', 'path="/other"'),
    );
    await server.get('/see');
    expect(await server.get('/see')).toBe('{0=1.10, 1=2.10} 5 2030-02-01 1099511627776');
    expect(await server.get('/other/')).toBe('[]');
    await server.get('/grow');
    expect(await server.call('/grow')).toMatchObject({
      status: 201,
      text: 'hi!!',
      headers: { 'x-a': '1, 2' },
    });
    expect(await server.get('/closure')).toContain('"f" holds a Closure, which is not kept');
  });

  it('lose no update among calls at once', async () => {
    const server = await serveProject(
      rest(action('GET /', scripted('context.out = (context.out ?: 0) + 1'))),
    );
    const answers = await Promise.all(Array.from({ length: 20 }, () => server.get('/')));
    expect(new Set(answers).size).toBe(20);
  });

  it('choose a response by its name, log, and sleep as a delay', async () => {
    const script = 'log.info "asked"; sleep(120); mockRequest.request.getParameter("r")';
    const server = await serveProject(
      rest(action('GET /', dispatch('SCRIPT', script, 'b'), response('a', 'A'), response('b', 'B'))),
    );
    expect(await server.get('/?r=a')).toBe('A');
    const start = performance.now();
    expect(await server.get('/?r=z')).toBe('B');
    expect(performance.now() - start).toBeGreaterThan(110);
    expect(JSON.stringify(await server.calls())).toContain('asked');
  });

  it('answer from OnRequest, and run AfterRequest', async () => {
    const onRequest = `if (mockRequest.requestHeaders.containsKey('Authorization')) return
      mockRequest.httpResponse.status = 401
      mockRequest.httpResponse.writer << 'who?'
      return new com.eviware.soapui.impl.rest.mock.RestMockResult(mockRequest)`;
    const server = await serveProject(
      rest(
        text('onRequestScript', onRequest),
        text('afterRequestScript', 'context.last = mockResult.responseContent'),
        action('GET /a', response('R', '(${last})')),
      ),
    );
    const known = { headers: { authorization: 'x' } };
    expect([await server.get('/a', known), await server.get('/a', known)]).toEqual(['()', '(())']);
    for (const path of ['/a', '/other'])
      expect(await server.call(path)).toMatchObject({ status: 401, text: 'who?' });
    expect((await server.call('/other', known)).status).toBe(404);
  });

  it('that cannot run fail only the calls that need them', async () => {
    const server = await serveProject(
      face(),
      soap(
        text('startScript', 'context.rates = new File("rates").text'),
        operation('Pay', response('R', '${rates}')),
        operation('Balance', scripted('context.out = context.other ?: "fine"')),
        operation(
          'Close',
          scripted(
            'mockResponse.responseContent = mockRequest.requestContent.replace("b:CloseIn", "s:Fault")',
          ),
        ),
      ),
    );
    expect((await server.post('<b:BalanceIn/>')).text).toBe('fine');
    expect(await server.post('<b:PayIn/>')).toMatchObject({
      status: 500,
      text: expect.stringMatching(
        /<faultstring>.*rates.* is not set, because the start script .*the Java class File/,
      ),
    });
    expect(await server.post('<b:CloseIn></b:CloseIn>')).toMatchObject({
      status: 500,
      text: envelope('<s:Fault></s:Fault>'),
    });
  });

  it('get the envelope of an MTOM request', async () => {
    const script = `${HOLDER}context.out = holder['//b:PayIn'] + mockRequest.requestAttachments[0].size`;
    const server = await serveProject(face(), soap(operation('Pay', scripted(script))));
    const body = `--x\r\nContent-Type: application/xop+xml\r\n\r\n${envelope('<b:PayIn>n</b:PayIn>')}\r\n--x\r\nContent-ID: <a>\r\n\r\nabc\r\n--x--`;
    expect(
      await server.get('/bank', { body, headers: { 'content-type': 'multipart/related; boundary=x' } }),
    ).toBe('n3');
  });
});

describe('expansions', () => {
  const content = (source) => response('R', source);

  it('give properties, parts of the request and the results of Groovy', () => {
    vi.stubEnv('SOAPUI_STAGE', 'test');
    onTestFinished(() => vi.unstubAllEnvs());
    return expectEach(
      [
        ['${#Project#url}/${#MockService#tier} ${#Env#SOAPUI_STAGE}', 'http://example.test/gold test'],
        ['{"a":"${unknown}${#Project#unknown}"} $${kept} ${open', '{"a":""} ${kept} ${open'],
        [
          "${#MockResponse#Request#//o:item[2]} ${#MockResponse#Request#declare namespace n='urn:n'; //n:note}",
          'milk hi',
        ],
        ['${=${#MockResponse#Request#//@id} * 6}', '42'],
        [
          '${=import java.text.SimpleDateFormat; new SimpleDateFormat("yyyy").format(new Date(1000000000000))}',
          '2001',
        ],
        ['${=org.apache.commons.lang.RandomStringUtils.randomNumeric(5)}', expect.stringMatching(/^\d{5}$/)],
        ['${=mockResponse.name}${=(int) Math.max(1, 2)}', 'R2'],
        ['${=new File("x")}', expect.stringMatching(/^the expansion .* cannot run: .*File/)],
      ],
      content,
    );
  });

  it('read JSON, fill headers, and leave alone what a caller writes', async () => {
    const echo = '${#MockResponse#Request#$.user.name}';
    const server = await serveProject(
      properties({ secret: 's' }),
      rest(action('POST /', response('R', echo, {}, headers({ 'X-Sum': '${=1+1}' })))),
    );
    expect(await server.call('/', { json: { user: { name: 'Ada' } } })).toMatchObject({
      text: 'Ada',
      headers: { 'x-sum': '2' },
    });
    const name = '${=6*7} ${#Project#secret} ${ ${=1}}';
    expect(await server.get('/', { json: { user: { name } } })).toBe(name);
  });
});
