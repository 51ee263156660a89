import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseDocuments } from '../../src/config/documents/parse-documents.js';
import { yaml } from '../../src/config/documents/yaml-library.js';
import { setForRe2 } from '../../src/match/regex/character-set.js';
import { compileFunction } from '../../src/sandbox/compile/compile-function.js';
import { WorkerPool } from '../../src/sandbox/pool/worker-pool.js';
import { parseMessage, parseXml } from '../../src/xml/parse-xml.js';
import { inOneTurn } from '../support/crowd.js';
import { folderWith, send, serve } from '../support/server.js';

// The source loads the CommonJS build, on first use.
const { Parser } = createRequire(import.meta.url)('acorn');

describe.each([
  ['on', '', { readByNode: 0, trips: 1, readByLibrary: 0, longList: /^s19999$/ }],
  [
    'off',
    'quick-http,run-ahead,job-batches,quick-xml,quick-yaml,known-ranges,script-shapes',
    { readByNode: 1, trips: 3, readByLibrary: 1, longList: /out of memory/ },
  ],
])('with fast paths %s', (_, off, expected) => {
  const start = (mock, options) => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    return serve(mock, options);
  };

  test.each([
    ['a GET', {}, {}],
    ['a POST', {}, { body: 'x' }],
    ['a chunked POST', {}, { body: 'x', headers: { 'transfer-encoding': 'chunked' } }],
    ['a call over TLS', { https: true }, { rejectUnauthorized: false }],
  ])(`node:http reads %s ${expected.readByNode} times`, async (_call, fields, request) => {
    const { port } = await (await start()).add({ port: 0, body: 'hi', ...fields });
    const read = vi.fn();
    subscribe('http.server.request.start', read);
    onTestFinished(() => void unsubscribe('http.server.request.start', read));
    expect((await send(`${fields.https ? 'https' : 'http'}://127.0.0.1:${port}/`, request)).text).toBe('hi');
    expect(read).toHaveBeenCalledTimes(expected.readByNode);
  });

  test(`a predicate, a schema and a response take ${expected.trips} trips to a worker`, async () => {
    const server = await start({
      path: '/:id',
      predicate: 'async req => req.json > 0',
      schema: { type: 'number' },
      response: 'req => req.params.id',
    });
    const trips = vi.spyOn(WorkerPool.prototype, 'run');
    onTestFinished(() => trips.mockRestore());
    expect((await server.call('/a', { json: 1 })).text).toBe('a');
    expect(trips).toHaveBeenCalledTimes(expected.trips);
  });

  test(`calls that come together are validated ${off ? 'in their turn' : 'before any is answered'}`, async () => {
    const root = folderWith({ 'count.js': 'let runs = 0; export const next = () => ++runs;' });
    const response = '() => count.next()';
    const imports = { count: join(root, 'count.js') };
    // Without `run-ahead`, the main process would send the stages one after another.
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off && 'job-batches');
    const server = await serve(
      { imports, schema: { type: 'number' }, response, invalid: { response } },
      { root },
    );
    const sendAll = await inOneTurn(server, 4, { json: 1 });
    const wasStaged = [];
    for (let round = 0; round < 30; round++) {
      const replies = await Promise.all(sendAll([1, 'a', 2, 'b'].map((json) => ({ json }))));
      const [first, refused, second, alsoRefused] = replies.map(({ json }) => json);
      wasStaged.push(Math.max(refused, alsoRefused) < Math.min(first, second));
    }
    expect(wasStaged.includes(true)).toBe(!off);
  });

  test(`a script is parsed ${off ? 'each time' : 'once for all that differ only in literals'}`, () => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    const compile = (id) => compileFunction(`() => '${id}'`, { provided: [], warn: expect.unreachable });
    compile('first');
    const parse = vi.spyOn(Parser, 'parse');
    onTestFinished(() => parse.mockRestore());
    expect(compile('second')).toBe("() => 'second'");
    expect(parse.mock.calls.length > 0).toBe(Boolean(off));
  });

  test(`fast-xml-parser reads a message ${expected.readByLibrary} times, and a document once`, () => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    const parse = vi.spyOn(XMLParser.prototype, 'parse');
    onTestFinished(() => parse.mockRestore());
    const text = '<?xml version="1.0"?><a><!--Optional:--><ż><![CDATA[<]]></ż></a>';
    expect(parseMessage(text).children[0].children).toEqual(['<']);
    expect(parse).toHaveBeenCalledTimes(expected.readByLibrary);
    parseXml(text);
    expect(parse).toHaveBeenCalledTimes(expected.readByLibrary + 1);
  });

  test(`the yaml package reads a plain file ${expected.readByLibrary} times`, () => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    const parse = vi.spyOn(yaml(), 'parseAllDocuments');
    onTestFinished(() => parse.mockRestore());
    expect(parseDocuments('mocks:\n  - path: /a\n', '.yaml')[0].value).toEqual({ mocks: [{ path: '/a' }] });
    expect(parse).toHaveBeenCalledTimes(expected.readByLibrary);
  });

  test(`the ranges of a pattern's set are worked out ${off ? 'each time' : 'once'}`, () => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    const first = setForRe2({ members: '\\s' });
    const characters = vi.spyOn(String, 'fromCodePoint');
    onTestFinished(() => characters.mockRestore());
    expect(setForRe2({ members: '\\s' })).toBe(first);
    expect(characters.mock.calls.length > 0).toBe(Boolean(off));
  });

  // Nothing can be spied on inside the isolate, but only the quick reader leaves a long list's items unbuilt.
  test('a script that is short of memory shows which XML reader it has', async () => {
    const server = await start(
      { response: "req => req.xml.children().at(-1).text('s')" },
      { limits: { scriptMemoryBytes: 24 * 2 ** 20, scriptMs: 30_000 } },
    );
    const items = Array.from({ length: 20_000 }, (_, at) => `<i>${'<a/>'.repeat(20)}<s>s${at}</s></i>`);
    expect((await server.call('/', { body: `<list>${items.join('')}</list>` })).text).toMatch(
      expected.longList,
    );
  });
});
