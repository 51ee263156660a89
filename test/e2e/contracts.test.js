import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import soap from 'soap';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { eventually, runCli, serveCli, spawnCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const element = (name, fields) =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${fields.map((field) => `<xs:element name="${field}" type="xs:string"/>`).join('')}</xs:sequence></xs:complexType></xs:element>`;
const eachOperation = (write) => ['Open', 'Close'].map(write).join('');

const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:tns="urn:bank" targetNamespace="urn:bank">
  <types><xs:schema targetNamespace="urn:bank" elementFormDefault="qualified">
    ${element('Open', ['owner'])}${element('OpenResponse', ['id', 'balance'])}
    ${element('Close', ['id'])}${element('CloseResponse', ['id'])}
  </xs:schema></types>
  ${eachOperation((name) => [name, `${name}Response`].map((each) => `<message name="${each}"><part name="body" element="tns:${each}"/></message>`).join(''))}
  <portType name="Bank">${eachOperation((name) => `<operation name="${name}"><input message="tns:${name}"/><output message="tns:${name}Response"/></operation>`)}</portType>
  <binding name="Bank" type="tns:Bank"><soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    ${eachOperation((name) => `<operation name="${name}"><soap:operation soapAction="urn:${name}"/><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>`)}
  </binding>
  <service name="Bank"><port name="Bank" binding="tns:Bank"><soap:address location="http://127.0.0.1/bank"/></port></service>
</definitions>`;

const PASSWORD = 'tell-n0body';

/** A node-soap server. It opens accounts, and refuses to close them. */
async function bank({ balanceField = 'balance', needsPassword = false } = {}) {
  const server = createServer((_request, response) => response.writeHead(404).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  let lastId = 40;
  const operations = {
    Open: () => ({ id: String(++lastId), [balanceField]: '0.00' }),
    Close: ({ id }) => {
      throw { Fault: { faultcode: 'soap:Client', faultstring: `Account ${id} is in use`, statusCode: 500 } };
    },
  };
  await new Promise((resolve) => {
    const listener = soap.listen(server, '/bank', { Bank: { Bank: operations } }, WSDL, resolve);
    if (needsPassword)
      listener.authenticate = (security) => security?.UsernameToken.Password.$value === PASSWORD;
  });
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** What a node-soap client gets from both operations. */
async function useBank(url, password = PASSWORD) {
  const wsdl = join(folderWith({ 'bank.wsdl': WSDL }), 'bank.wsdl');
  const client = await soap.createClientAsync(wsdl, { endpoint: `${url}/bank` });
  client.setSecurity(new soap.WSSecurity('ada', password, { hasNonce: true }));
  const [opened] = await client.OpenAsync({ owner: 'Ada' }, { proxy: false });
  const fault = await client
    .CloseAsync({ id: opened.id }, { proxy: false })
    .catch((error) => error.root.Envelope.Body.Fault.faultstring);
  return { opened, fault };
}

async function recordBank(provider, ...args) {
  const cwd = folderWith();
  const cli = spawnCli(['record', '--target', provider.url, '--out', 'bank.yaml', '--port', '0', ...args], {
    cwd,
  });
  await eventually(() => expect(cli.stdout).toContain('Call http'));
  const live = await useBank(/Call (\S+)/.exec(cli.stdout)[1]);
  expect(await cli.stop('SIGINT')).toBe(0);
  await provider.close();
  return { cwd, live, text: readFileSync(join(cwd, 'bank.yaml'), 'utf8') };
}

const CONTRACTS = `version: 1
contracts:
  - name: open
    request:
      path: /bank
      soap: { action: 'urn:Open' }
      body: <Open xmlns="urn:bank"><owner>Ada</owner></Open>
    response:
      body: <OpenResponse xmlns="urn:bank"><id>1</id><balance>0.00</balance></OpenResponse>
      script: res => Number(res.soap.text('id')) > 0
    capture: { id: soap.id }
  - name: close
    request:
      path: /bank
      soap: { action: 'urn:Close' }
      body: <Close xmlns="urn:bank"><id>{{ id }}</id></Close>
    response:
      statusCode: 500
      body: <soap:Fault><faultstring>Account {{ id }} is in use</faultstring></soap:Fault>
      match:
        xpath: { //faultcode: { endsWith: Client }, //faultstring: '* {{ id }} *' }
`;

test('contracts hold a node-soap server to its word, and fail when it changes', async () => {
  const cwd = folderWith({ 'c.yaml': CONTRACTS });
  const against = async (provider) => runCli(['test', 'c.yaml', '--target', provider.url], { cwd });
  expect(await against(await bank())).toMatchObject({ code: 0, stdout: expect.stringContaining('2 passed') });
  expect(await against(await bank({ balanceField: 'amount' }))).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/<id> <balance> +<id> <amount>/),
  });
});

test("a node-soap client works against the contracts' mock", async () => {
  const { url } = await serveCli(['c.yaml'], { cwd: folderWith({ 'c.yaml': CONTRACTS }) });
  expect(await useBank(url)).toEqual({ opened: { id: '1', balance: '0.00' }, fault: 'Account 1 is in use' });
});

test('two SOAP operations on one URL, one of them a fault, are recorded as two mocks without the password', async () => {
  const { cwd, live, text } = await recordBank(await bank({ needsPassword: true }));
  expect(live).toEqual({ opened: { id: '41', balance: '0.00' }, fault: 'Account 41 is in use' });
  expect(parse(text).mocks).toMatchObject([
    { match: { soapOperation: 'Open' } },
    { match: { soapOperation: 'Close' }, statusCode: 500 },
  ]);
  expect(text).not.toContain(PASSWORD);
  expect(await useBank((await serveCli(['bank.yaml'], { cwd })).url, 'another')).toEqual(live);
});

test('a SOAP recording as contracts takes its password from the environment, and finds drift', async () => {
  const { cwd, text } = await recordBank(await bank({ needsPassword: true }), '--format', 'contracts');
  expect(text).not.toContain(PASSWORD);
  const against = async (options) =>
    runCli(['test', 'bank.yaml', '--target', (await bank({ needsPassword: true, ...options })).url], {
      cwd,
      env: { PASSWORD },
    });
  expect(await against()).toMatchObject({ code: 0, stdout: expect.stringContaining('2 passed') });
  expect(await against({ balanceField: 'amount' })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('<amount>'),
  });
});
