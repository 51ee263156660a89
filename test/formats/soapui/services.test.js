import { dirname, join } from 'node:path';
import { deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.js';
import { folderWith, serve } from '../../support/server.js';
import {
  action,
  dispatch,
  envelope,
  face,
  freePort,
  headers,
  operation,
  project,
  response,
  rest,
  scripted,
  serveFile,
  serveProject,
  settings,
  soap,
  tag,
  text,
  withCalls,
  writeProject,
} from './project.js';

const PAY = '<b:PayIn>not a number</b:PayIn>';
const query = (name, path, match, disabled = false) =>
  tag(
    'query',
    {},
    text('name', name),
    text('query', path),
    text('match', match),
    text('response', name),
    text('disabled', `${disabled}`),
  );
const named = (...names) => names.map((name) => response(name, name));

describe('a SOAP MockService', () => {
  it('tells operations by the Body element, validates nothing, and sends the response as it is written', async () => {
    const written = `<?xml version="1.0"?>\n${envelope('<s:Fault>{{ é }}</s:Fault>')}`;
    const server = await serveProject(
      face(),
      soap(
        operation('Pay', response('R', written, {}, headers({ 'X-Id': '7', 'Content-Encoding': 'gzip' }))),
        operation('Balance', response('R', 'é', { httpResponseStatus: 503, encoding: 'ISO-8859-1' })),
      ),
    );
    expect(await server.post(PAY, { soapaction: '"urn:Balance"' })).toMatchObject({
      status: 200,
      text: written,
      headers: { 'x-id': '7', 'content-type': 'text/xml;charset=UTF-8' },
    });
    expect(await server.post('<b:BalanceIn/>')).toMatchObject({ status: 503, bytes: Buffer.from([0xe9]) });
    expect((await server.call('/bank/below', { body: envelope(PAY) })).text).toBe(written);
    expect(gunzipSync((await server.post(PAY, { 'accept-encoding': 'gzip' })).bytes).toString()).toBe(
      written,
    );
    for (const other of ['<b:CloseIn>1</b:CloseIn>', '<PayIn xmlns="urn:other"/>'])
      expect(await server.post(other)).toMatchObject({
        status: 500,
        text: expect.stringContaining('Fault>'),
      });
  });

  it('requires the action and the version where the service says so', async () => {
    const required = settings({ 'require-soap-action': true, 'require-soap-version': true });
    const server = await serveProject(face(), soap(required, operation('Pay', ...named('paid'))));
    expect((await server.post(PAY, { soapaction: '"urn:Pay"' })).text).toBe('paid');
    expect((await server.post(PAY)).text).toContain('Fault>');
    const body = envelope(PAY).replace(/http:[^"]+/, 'http://www.w3.org/2003/05/soap-envelope');
    const newer = await server.call('/bank', {
      body,
      headers: { 'content-type': 'application/soap+xml;action="urn:Pay"' },
    });
    expect(newer.text).toContain('Fault>');
  });

  it('shows the cached WSDL with its imports, and imports several', async () => {
    const both = tag(
      'mockService',
      { name: 'Both', port: 'PORT', path: '/both' },
      operation('Pay', ...named('one')),
      tag('mockOperation', { name: 'Pay', interface: 'Other', operation: 'Pay' }, ...named('other')),
    );
    const server = await serveProject(
      face(),
      face('Other', 'urn:other'),
      soap(operation('Pay', ...named('a'))),
      both,
    );
    const wsdl = await server.get('/bank?WSDL');
    expect(wsdl).toContain(`location="${server.url}/bank"`);
    expect(await server.get(/schemaLocation="[^"]*(\/bank[^"]*)/.exec(wsdl)[1])).toContain('name="PayIn"');
    const imports = [
      ...(await server.get('/both?wsdl')).matchAll(/<import [^>]*location="[^"]*(\/both[^"]*)/g),
    ];
    expect(await server.get(imports[1][1])).toContain('targetNamespace="urn:other"');
    expect(await server.get('/both', { body: envelope('<PayIn xmlns="urn:other"/>') })).toBe('other');
  });

  it('dispatches by XPath and by query, and falls back on the default', async () => {
    const queries = tag(
      'dispatchConfig',
      {},
      query('off', '//*:id', '1', true),
      query('one', "declare namespace x='urn:bank';\n//x:BalanceIn/id", '1'),
      query('many', 'count(//id) > 1', 'true'),
    );
    const server = await serveProject(
      face(),
      soap(
        operation('Pay', dispatch('XPATH', '//*:PayIn/to', 'usual'), ...named('ann', 'bob', 'usual')),
        operation(
          'Balance',
          dispatch('QUERY_MATCH', '', 'usual'),
          queries,
          ...named('off', 'many', 'usual'),
          response('one', '${usedQueryMatch}!'),
        ),
      ),
    );
    const answer = async (name, content) => (await server.post(`<b:${name}In>${content}</b:${name}In>`)).text;
    expect(await answer('Pay', '<to>eve</to><to>bob</to>')).toBe('bob');
    expect(await answer('Pay', '<to>eve</to>')).toBe('usual');
    expect(await answer('Balance', '<id>1</id>')).toBe('one!');
    expect(await answer('Balance', '<id>2</id><id>1</id>')).toBe('many');
    expect(await answer('Balance', '<id>2</id>')).toBe('usual');
  });

  it('applies the settings of a response', async () => {
    const content = envelope(
      '\n <b:Out a=""> <!-- x --><none/><who> ${#MockResponse#Request#//b:PayIn} </who></b:Out>',
    );
    const tidy = settings({
      'strip-whitespaces': true,
      remove_empty_content: true,
      entitizeProperties: true,
    });
    const addressed = response(
      'R',
      envelope('<b:Out/>'),
      { useWsAddressing: true },
      tag('wsaConfig', { action: 'urn:Done' }),
    );
    const packed = tag(
      'response',
      { name: 'R' },
      settings({ 'response-delay': 150 }),
      tag('responseContent', { compression: 'gzip' }, gzipSync('late').toString('base64')),
    );
    const server = await serveProject(
      face(),
      soap(
        operation('Pay', response('R', content, {}, tidy)),
        operation('Balance', addressed),
        operation('Close', packed),
      ),
    );
    expect((await server.post('<b:PayIn>A &amp; B</b:PayIn>')).text).toBe(
      envelope('<b:Out><who>A &amp; B</who></b:Out>'),
    );
    const header =
      '<s:Header><MessageID xmlns="http://www.w3.org/2005/08/addressing">m-1</MessageID></s:Header>';
    expect(await server.get('/bank', { body: envelope('<b:BalanceIn/>', header) })).toMatch(
      /<s:Header><wsa:Action [^>]+>urn:Done<.*RelatesTo [^>]+>m-1</,
    );
    const start = performance.now();
    expect((await server.post('<b:CloseIn/>')).text).toBe('late');
    expect(performance.now() - start).toBeGreaterThan(140);
  });

  it('sends an attachment as MTOM, or else in the place of its reference', async () => {
    const archive = Buffer.concat([Buffer.alloc(30), deflateRawSync('%PDF'), Buffer.from('PK rest')]);
    const attachment = tag(
      'attachment',
      {},
      text('contentId', 'a.pdf'),
      text('part', '12'),
      text('data', archive.toString('base64')),
    );
    const content = envelope('<b:Out>cid:12</b:Out>');
    const server = await serveProject(
      face(),
      soap(
        operation('Pay', response('R', content, {}, attachment, settings({ 'enable-mtom': true }))),
        operation('Balance', response('R', content, {}, attachment)),
      ),
    );
    const mtom = await server.post(PAY);
    expect(mtom.headers['content-type']).toMatch(/^multipart\/related; type="application\/xop\+xml"/);
    expect(mtom.text).toMatch(/<b:Out><xop:Include href="cid:a.pdf".*Content-ID: <a.pdf>\r\n\r\n%PDF\r\n--/s);
    expect((await server.post('<b:BalanceIn/>')).text).toBe(envelope(`<b:Out>${btoa('%PDF')}</b:Out>`));
  });
});

describe('a REST MockService', () => {
  it('gives a call to the longest action that its path begins with, in the longest service', async () => {
    const server = await serveProject(
      rest(
        action('GET /items', ...named('all')),
        action('GET /items/', response('R', '{}', { mediaType: 'application/json' })),
        action('GET /items/{id}/parts', ...named('parts')),
        action('POST /items', ...named('posted')),
        action('GET /v2/hidden', ...named('hidden')),
      ),
      tag(
        'restMockService',
        { name: 'Two', port: 'PORT', path: '/v2' },
        action('GET /items', ...named('two')),
      ),
    );
    expect(await server.call('/items.xml')).toMatchObject({
      text: 'all',
      headers: { 'content-type': 'application/xml' },
    });
    expect(await server.call('/items/7')).toMatchObject({
      text: '{}',
      headers: { 'content-type': 'application/json' },
    });
    expect(await server.get('/items/7/parts')).toBe('parts');
    expect(await server.get('/items', { body: '' })).toBe('posted');
    expect(await server.get('/v2/items')).toBe('two');
    expect((await server.call('/v2/hidden')).status).toBe(404);
  });

  it('goes round a sequence, also past a response that fails, and draws at random', async () => {
    const server = await serveProject(
      rest(
        action('GET /plain', ...named('a', 'b')),
        action('GET /mixed', ...named('a'), scripted('new File("x").text'), response('c', '${=1 + 2}')),
        action('GET /draw', dispatch('RANDOM'), ...named('a', 'b')),
        action('GET /lots', dispatch('RANDOM'), ...named('a'), response('b', '${="b"}')),
      ),
    );
    const calls = async (path, length) => {
      const answers = [];
      while (answers.length < length) answers.push(await server.get(path));
      return answers;
    };
    expect(await calls('/plain', 3)).toEqual(['a', 'b', 'a']);
    expect(await calls('/mixed', 4)).toEqual(['a', expect.stringContaining('File'), '3', 'a']);
    for (const path of ['/draw', '/lots']) {
      const drawn = (await calls(path, 40)).join('');
      expect(new Set(drawn)).toEqual(new Set('ab'));
      expect(drawn).toMatch(/aa|bb/);
    }
  });
});

describe('a project', () => {
  const BANK = [
    face(),
    soap(
      text('startScript', 'context.total = 10'),
      operation('Pay', scripted('requestContext.out = ++context.total')),
      operation('Balance', ...named('a', 'b')),
    ),
  ];

  async function expectBank(server) {
    const answers = [];
    for (const body of [PAY, PAY, '<b:BalanceIn/>', '<b:BalanceIn/>'])
      answers.push((await server.post(body)).text);
    expect(answers).toEqual(['11', '12', 'a', 'b']);
    expect(await server.get('/bank?wsdl')).toContain('name="Balance"');
  }

  it('behaves the same after convert, and after a dump', async () => {
    const { port, file } = await writeProject(...BANK);
    const out = join(folderWith(), 'mocks.yaml');
    expect(await runCli(['convert', 'project.xml', '--out', out], { cwd: dirname(file) })).toMatchObject({
      code: 0,
    });
    const converted = await serveFile({ port, file: out });
    await expectBank(converted);
    await converted.close();
    await expectBank(withCalls(await (await serveFile({ port, file })).restart('yaml')));
  });

  it('can be uploaded, and starts again after a reset', async () => {
    const server = withCalls(await serve([], { root: folderWith() }));
    expect(
      (await server.control('/api/configuration', { body: project(server.port, ...BANK) })).status,
    ).toBeLessThan(300);
    await expectBank(server);
    await server.control('/api/reset', { json: { state: true } });
    await expectBank(server);
  });

  it('names what it cannot honour, with its line', async () => {
    const { file } = await writeProject(
      tag('interface', { name: 'Bank', definition: 'http://bank.example/ws?wsdl' }),
      '\n',
      soap(
        text('stopScript', 'log.info 1'),
        '\n',
        operation(
          'Pay',
          dispatch('SCRIPT', '\n\nSql.newInstance("x")'),
          response('R', '${#Global#key}', { outgoingWss: 'sign' }),
        ),
        operation(
          'Close',
          dispatch('XPATH', 'for $a in //b return $a'),
          response('S', '', { httpResponseStatus: 'ok' }),
        ),
      ),
    );
    const { code, stdout, stderr } = await runCli(['check', file]);
    expect(code).toBe(0);
    for (const warning of [
      /:2:\d+: the WSDL of "Bank" cannot be read.*nothing is fetched/,
      /:3:1: "Bank": its stop script is not run/,
      /:4:\d+: the dispatch script of "Pay" cannot run.*line 3: the Java class Sql/,
      /\$\{#Global#key\} gives nothing/,
      /without its WS-Security "sign"/,
      /the XPath of "Close" cannot run.*is not XPath 1.0/,
      /the response "S" of "Close" cannot be sent.*status "ok"/,
    ])
      expect(stdout + stderr).toMatch(warning);
  });

  it.each([
    [face(), /has no MockService/],
    [text('encryptedContent', 'AAAA'), /is encrypted/],
    ['<con:mockService>', /project\.xml:2:/],
  ])('is refused when nothing in it can be served', async (content, reason) => {
    const file = join(folderWith({ 'project.xml': project(await freePort(), content) }), 'project.xml');
    await expect(serve([], { files: [file] })).rejects.toThrow(reason);
  });
});
