import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encodeText } from '../../src/http/charset.js';
import { folderWith, serve } from '../support/server.js';
import { code, element, envelope, xsd } from '../xml/samples.js';
import { XSD_ENGINES } from '../xml/xsd-engines.js';

const SCHEMAS = {
  'xsd/a.xsd': xsd(
    'urn:a',
    `<xs:import namespace="urn:b" schemaLocation="b.xsd"/>${element('note', 'xs:string')}${element('count', 'xs:int')}`,
  ),
  'xsd/b.xsd': xsd('urn:b', '<xs:include schemaLocation="../common/c.xsd"/>'),
  'common/c.xsd': xsd('urn:b', code(3)),
};
const count = (text) => `<count xmlns="urn:a">${text}</count>`;

describe.each(XSD_ENGINES)('a mock with an XSD, on %s', (xsdEngine) => {
  async function serveXsd(fields) {
    const root = folderWith(SCHEMAS);
    const server = await serve(
      { name: 'm', schema: 'xsd/a.xsd', body: '<ok/>', ...fields },
      { root, xsdEngine },
    );
    const post = (body, type = 'text/xml') => server.call('/', { body, headers: { 'content-type': type } });
    return { server, post };
  }

  it('answers a valid request, and records a 400 that says where and why', async () => {
    const { server, post } = await serveXsd({ soap: true });
    expect((await post(envelope(count('1')))).status).toBe(200);
    const refused = await post(envelope(`\n${count('one')}`));
    expect(refused.status).toBe(400);
    expect(refused.text).toMatch(/Fault.*line 2, \/Envelope\/Body\/count: .*one.* is not a valid value/s);
    expect(
      (await server.calls()).map(({ mock, response }) => [mock, response.status ?? response.statusCode]),
    ).toEqual([
      ['m', 200],
      ['m', 400],
    ]);
  });

  it('resolves an xsi:type through a prefix of the Envelope, an import and an include', async () => {
    const { post } = await serveXsd({ soap: true });
    const prefixes = 'xmlns:b="urn:b" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
    const note = (text) => envelope(`<note xmlns="urn:a" xsi:type="b:Code">${text}</note>`, prefixes);
    expect((await post(note('abc'))).status).toBe(200);
    expect((await post(note('abcd'))).text).toContain('maxLength');
  });

  it('needs an envelope only with soap', async () => {
    const [soap, plain] = [await serveXsd({ soap: true }), await serveXsd()];
    expect(await soap.post(count('1'))).toMatchObject({
      status: 400,
      text: expect.stringContaining('not a SOAP envelope'),
    });
    for (const [body, status] of [
      [count('1'), 200],
      [count('x'), 400],
      [envelope(count('1')), 200],
      [envelope(count('x')), 400],
      [`<!DOCTYPE count>${count('1')}`, 400],
      ['', 400],
    ]) {
      expect([body, (await plain.post(body)).status]).toEqual([body, status]);
    }
  });

  it('validates other charsets, MTOM and a 10 MB message', async () => {
    const { post } = await serveXsd({ soap: true });
    const message = envelope(count('1'));
    expect(
      (await post(encodeText(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${message}`, 'utf-16le'))).status,
    ).toBe(200);
    const mtom = `--b\r\nContent-Type: application/xop+xml\r\n\r\n${message}\r\n--b--\r\n`;
    expect((await post(mtom, 'multipart/related; boundary=b')).status).toBe(200);
    expect((await post(envelope(`<note xmlns="urn:a">${'x'.repeat(10_500_000)}</note>`))).status).toBe(200);
  });

  it('takes an inline XSD', async () => {
    const { post } = await serveXsd({ schema: xsd('urn:a', element('count', 'xs:boolean')) });
    expect([(await post(count('true'))).status, (await post(count('2'))).status]).toEqual([200, 400]);
  });

  it('is refused when the schema does not compile', async () => {
    const root = folderWith({ 'a.xsd': xsd('', `\n${element('a', 'Missing')}`) });
    const server = await serve([], { root, xsdEngine });
    expect(await server.refusal({ schema: 'a.xsd' })).toMatch(/schema: .*a\.xsd:3: .*Missing/);
    expect((await server.call('/')).status).toBe(404);
  });
});

describe('a mock with a JSON Schema', () => {
  it('checks against an inline schema, and keeps it unchanged', async () => {
    const schema = {
      $schema: 'http://json-schema.org/draft-04/schema#',
      required: ['a'],
      properties: { b: { type: 'string' } },
    };
    const server = await serve({ name: 'm', schema });
    expect((await server.call('/', { json: { a: 1 } })).status).toBe(200);
    const refused = await server.call('/', { json: { b: 1 } });
    expect(refused.status).toBe(400);
    expect(refused.text).toMatch(/required property 'a'.*\/b: must be string/s);
    expect((await server.control('/api/mocks/m')).json.schema).toEqual(schema);
  });

  it('tells a file by its content, and follows $ref', async () => {
    const root = folderWith({
      'a.xsd': 'items: { $ref: parts/b.json }',
      'parts/b.json': '{"type":"integer"}',
    });
    const server = await serve({ schema: 'a.xsd' }, { root });
    expect((await server.call('/', { json: [1] })).status).toBe(200);
    expect((await server.call('/', { json: [1, 1.5] })).text).toContain('/1: must be integer');
  });
});

describe('a faulty schema field', () => {
  it.each([
    [{ schema: 'absent.xsd' }, /absent\.xsd/],
    [{ schema: 'xsd/b.xsd' }, /b\.xsd includes "..\/common\/c\.xsd"/],
    [{ schema: xsd('', '<xs:include schemaLocation="b.xsd"/>') }, /inline XSD has no folder/],
    [{ schema: { type: 'text' } }, /not a valid JSON Schema/],
    [{ schema: { type: 'object' }, soap: true }, /needs an XSD/],
  ])('%j is refused', async (mock, reason) => {
    const server = await serve([], { root: folderWith({ 'xsd/b.xsd': SCHEMAS['xsd/b.xsd'] }) });
    expect(await server.refusal(mock)).toMatch(reason);
  });

  it.each(['up.xsd', 'linked.xsd', 'up.json'])('cannot reach beyond --root through %s', async (schema) => {
    const folder = folderWith({
      'outside.xsd': xsd('', ''),
      'outside.json': '{}',
      'root/up.xsd': xsd('', '<xs:include schemaLocation="../outside.xsd"/>'),
      'root/linked.xsd': xsd('', '<xs:include schemaLocation="link.xsd"/>'),
      'root/up.json': '{"$ref":"../outside.json"}',
    });
    symlinkSync(join(folder, 'outside.xsd'), join(folder, 'root/link.xsd'));
    const server = await serve([], { root: join(folder, 'root') });
    expect(await server.refusal({ schema })).toContain('--root');
  });
});
