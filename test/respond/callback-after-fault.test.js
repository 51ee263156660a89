import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { provider } from '../contracts/providers.js';
import { envelope } from '../contracts/record.js';
import { serve } from '../support/server.js';

const FAULT = "fault({ code: 'Client', reason: 'no' })";
const WRITTEN = '<soap:Fault><faultcode>soap:Client</faultcode><faultstring>no</faultstring></soap:Fault>';

test('no callback follows a fault', async () => {
  const hook = await provider(() => [200]);
  const refusing = {
    returned: { soap: true, response: `() => ${FAULT}` },
    thrown: { soap: true, response: `() => { throw ${FAULT} }` },
    plain: { response: `() => ${FAULT}` },
    as200: { soap: true, response: `() => reply({ status: 200, body: ${FAULT} })` },
    written: { soap: true, response: `() => xml\`${WRITTEN}\`` },
    choice: { soap: true, responses: [{ body: WRITTEN }] },
    wsdl: { wsdl: 'calculator.wsdl', operations: { divide: { response: `() => ${FAULT}` } } },
  };
  const calling = {
    fine: { soap: true, response: '() => xml`<Ok/>`' },
    status: { response: '() => reply({ status: 409 })' },
    meant: { soap: true, body: WRITTEN },
  };
  const mocks = Object.entries({ ...refusing, ...calling }).map(([name, mock]) => ({
    ...mock,
    name,
    path: `/${name}`,
    callback: `${hook.url}/${name}`,
  }));
  const server = await serve(mocks, { root: fileURLToPath(new URL('../soap/fixtures', import.meta.url)) });
  const body = envelope(
    '<c:divide xmlns:c="urn:calculator:rpc"><dividend>1</dividend><divisor>0</divisor></c:divide>',
  );
  for (const { name, path } of mocks) {
    const { text } = await server.call(path, { body, headers: { 'content-type': 'text/xml' } });
    expect([name, text.includes('>no<')]).toEqual([name, name in refusing || name === 'meant']);
  }
  const withCallbacks = (await server.calls()).filter(({ callbacks }) => callbacks?.length);
  expect(withCallbacks).toHaveLength(3);
  await vi.waitFor(() =>
    expect(hook.calls.map(({ url }) => url).sort()).toEqual(['/fine', '/meant', '/status']),
  );
});
