import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';

const XSD =
  '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a" type="xs:string"/></xs:schema>';
const headers = { 'content-type': 'text/xml' };
const envelope = (payload) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${payload}</s:Body></s:Envelope>`;

describe.each([
  ['an external entity', (elsewhere) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${elsewhere}/entity">]>`],
  ['an external DTD', (elsewhere) => `<!-- first --><!DOCTYPE a SYSTEM "${elsewhere}/dtd">`],
  [
    'nested entities',
    () => {
      const levels = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
      return `<!DOCTYPE a [<!ENTITY e0 "ha">${levels.join('')}<!ENTITY e "&e12;">]>`;
    },
  ],
])('a DOCTYPE with %s', (_kind, doctype) => {
  test('is refused by everything that reads XML, and nothing is fetched', async () => {
    const elsewhere = await serve({ body: 'fetched' });
    const server = await serve([
      { path: '/script', response: 'req => req.xml.text()' },
      { path: '/schema', schema: XSD },
      { path: '/xpath', match: { xpath: '/a' } },
      { path: '/xml', match: { xml: '<a>fetched</a>' } },
      { path: '/soap', soap: true, body: '<ok/>' },
    ]);
    const prolog = `<?xml version="1.0"?>\n${doctype(elsewhere.url)}`;
    for (const [path, status] of Object.entries({
      '/script': 500,
      '/schema': 400,
      '/xpath': 404,
      '/xml': 404,
    })) {
      const reply = await server.call(path, { body: `${prolog}<a>&e;</a>`, headers });
      expect([path, reply.status, reply.text]).toEqual([path, status, expect.stringContaining('DOCTYPE')]);
    }
    const soap = await server.call('/soap', { body: prolog + envelope('<a>&e;</a>'), headers });
    expect([soap.status, soap.text]).toEqual([400, expect.stringMatching(/Fault.*DOCTYPE/s)]);
    const control = await server.control('/serverControl', {
      body: `${prolog}<peekMock><name>&e;</name></peekMock>`,
    });
    expect([control.status, control.text]).toEqual([400, expect.stringContaining('DOCTYPE')]);
    expect(await elsewhere.calls()).toEqual([]);
  });
});

test('a SOAP message may speak of a DOCTYPE', async () => {
  const server = await serve({ soap: true, body: '<ok/>' });
  const body = `<!-- <!DOCTYPE a> -->${envelope('<page><![CDATA[<!DOCTYPE html>]]></page>')}`;
  expect((await server.call('/', { body, headers })).status).toBe(200);
});

test('no field that names a file leaves the root, by path or by link', async () => {
  const folder = folderWith({ 'outside/file.xsd': XSD, 'root/inside.txt': '' });
  const root = join(folder, 'root');
  symlinkSync(join(folder, 'outside/file.xsd'), join(root, 'link.xsd'));
  symlinkSync(join(folder, 'outside'), join(root, 'linked-folder'));
  const server = await serve([], { root });
  for (const file of [
    '../outside/file.xsd',
    join(folder, 'outside/file.xsd'),
    'link.xsd',
    'linked-folder/file.xsd',
  ]) {
    const mocks = [
      { bodyFile: file },
      { bodyFile: file, template: true },
      { responses: [{ bodyFile: file }] },
      { unmatched: { bodyFile: file } },
      { schema: file },
      { match: { xsd: file } },
      { match: { jsonSchema: file } },
      { wsdl: file },
      { port: 0, https: { cert: file, key: file } },
      { port: 0, https: { keystorePath: file } },
    ];
    for (const mock of mocks)
      expect([mock, await server.refusal(mock)]).toEqual([
        mock,
        expect.stringContaining('outside the root folder'),
      ]);
  }
});

test('a regular expression that runs away costs only its own call', async () => {
  const server = await serve(
    [
      { name: 'runaway', path: '/regex', match: { text: { regex: '^(?=a)(a+)+$' } } },
      { path: '/script', response: '() => "fine"' },
    ],
    { limits: { scriptMs: 1000 } },
  );
  const [runaway, other] = await Promise.all([
    server.call('/regex', { body: `${'a'.repeat(60)}!` }),
    server.call('/script'),
  ]);
  expect([runaway.status, runaway.json.detail, other.text]).toEqual([
    500,
    expect.stringContaining('mock "runaway": timed out'),
    'fine',
  ]);
});
