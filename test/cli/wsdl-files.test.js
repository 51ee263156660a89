import { expect, test } from 'vitest';
import { runCli, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const wsdl = (
  content,
) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:t="urn:t" targetNamespace="urn:t"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</definitions>`;

const FILES = {
  'abstract.wsdl': wsdl(`
    <types><xs:schema targetNamespace="urn:t">
      <xs:element name="Ping" type="xs:string"/><xs:element name="Pong" type="xs:string"/>
    </xs:schema></types>
    <message name="in"><part name="p" element="t:Ping"/></message>
    <message name="out"><part name="p" element="t:Pong"/></message>
    <portType name="P"><operation name="Ping"><input message="t:in"/><output message="t:out"/></operation></portType>`),
  'svc.wsdl': wsdl(`
    <import namespace="urn:t" location="abstract.wsdl"/>
    <binding name="B" type="t:P">
      <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
      <operation name="Ping"><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>
    </binding>
    <service name="S"><port name="Port" binding="t:B"><soap:address location="http://example.com/ws"/></port></service>`),
};

test('in a folder a WSDL is served once, without the WSDL that it imports', async () => {
  const { url, stdout } = await serveCli(['.'], { cwd: folderWith(FILES) });
  expect(stdout).toContain('ready with 1 mock ');
  const body = `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><Ping xmlns="urn:t">a</Ping></Body></Envelope>`;
  const response = await fetch(`${url}/ws`, {
    method: 'POST',
    headers: { 'content-type': 'text/xml' },
    body,
  });
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('Pong')]);
});

test('a WSDL that a mock names is not served a second time', async () => {
  const cwd = folderWith({ ...FILES, 'm.yaml': 'mocks: [{ path: /mine, wsdl: svc.wsdl }]' });
  expect((await runCli(['check', '.'], { cwd })).stdout).toBe('1 mock, no faults\n');
});

test('convert gives a mock for each operation, with its sample as a block scalar', async () => {
  const { stdout } = await runCli(['convert', 'svc.wsdl'], { cwd: folderWith(FILES) });
  expect(stdout).toMatch(/wsdl: svc.wsdl\n {4}operation: Ping\n {4}body: \|\n {6}<.*Pong/);
});

test.each([
  ['', /^error: svc\.wsdl: the file is empty; save the WSDL again$/],
  ['text', /^error: svc\.wsdl:1:1: there is text outside the root element$/],
  [FILES['svc.wsdl'], /^error: svc\.wsdl:3: imports "abstract\.wsdl": \S+ does not exist/],
])('a fault in a WSDL names its file once: %#', async (content, message) => {
  const { stderr } = await runCli(['check', 'svc.wsdl'], { cwd: folderWith({ 'svc.wsdl': content }) });
  expect(stderr.split('\n')[0]).toMatch(message);
});
