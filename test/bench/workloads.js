// A workload says what to send and what must come back. `@N@` is one of its mocks, and `@ID@` never repeats.
// `setup` names the mocks that each server needs for it. `required` and `aim` are ratios to the best peer.
import { readFileSync } from 'node:fs';
import { call, control } from './client.js';

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export const PATHS = 5000;
export const OPERATIONS = 20;
export const SOAP_NAMESPACE = 'urn:bench:orders';

export const envelope = (payload) =>
  `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>${payload}</soap:Body></soap:Envelope>`;

const line = (index) =>
  `<o:line number="${index}"><o:sku>SKU-1000${index}</o:sku><o:title>Walnut shelf, 80 cm</o:title><o:quantity>2</o:quantity></o:line>`;

export const soapRequest = (lines) =>
  '<?xml version="1.0" encoding="UTF-8"?>' +
  envelope(
    `<o:Op@N@ xmlns:o="${SOAP_NAMESPACE}"><o:id>@ID@</o:id><o:customer>Customer 42</o:customer>${range(lines).map(line).join('')}</o:Op@N@>`,
  );

/** What the peers answer to the WSDL rows, with `id` in their own template language. */
export const customerResponse = (id) =>
  envelope(
    `<UpdateCustomerResponse xmlns="urn:bench:customers"><customer><id>${id}</id><status>ACTIVE</status>` +
      '<balance>99.90</balance><updatedAt>2025-01-15T09:30:00Z</updatedAt></customer></UpdateCustomerResponse>',
  );

const wsdl = {
  setup: 'everyday',
  title: 'WSDL',
  required: 2.5,
  aim: 6,
  mocks: 1,
  traced: true,
  method: 'POST',
  path: '/ws/customers',
  headers: { 'content-type': 'text/xml;charset=UTF-8', soapaction: '"urn:UpdateCustomer"' },
  body: readFileSync(new URL('update-customer.xml', import.meta.url), 'utf8'),
  expected: ['UpdateCustomerResponse', 'id>@ID@</', 'balance>99.90</'],
};

const rest = {
  setup: 'everyday',
  title: 'REST',
  required: 2,
  aim: 4,
  mocks: 1,
  traced: true,
  method: 'GET',
  path: '/users/@ID@',
  expected: ['"@ID@"', '"active"'],
};

const account = (n) => ({ id: n, name: `Account ${n}.`, email: `account${n}@example.com`, visits: 0 });

/** Each call reads and changes one of `records`. */
export const stateWorkload = (records) => ({
  ...rest,
  title: `state, ${records.toLocaleString('en')} records`,
  required: 1,
  aim: 2,
  mocks: records,
  path: '/accounts/@N@?ref=@ID@',
  expected: ['"Account @N@."', '"@ID@"'],
  prepare: ({ port, controlPort }) =>
    control(controlPort, 'PUT', `/api/state/${port}`, {
      accounts: Object.fromEntries(range(records).map((n) => [n, account(n)])),
    }),
  // The fast peers have no store.
  forPeers: rest,
});

export const everyday = {
  wsdl,
  chunked: {
    ...wsdl,
    title: 'WSDL, chunked',
    required: 2,
    aim: 5,
    headers: { ...wsdl.headers, 'transfer-encoding': 'chunked' },
  },
  rest,
  state: stateWorkload(1000),
  tls: { ...rest, title: 'REST over TLS', required: undefined, aim: undefined, tls: true },
};

let cycles = 0;

/** One client adds a mock, calls it, verifies that, removes it and clears the calls. */
const cycle = {
  setup: 'cycle',
  title: 'test cycle',
  required: 1,
  aim: 2,
  journal: true,
  once(running) {
    const name = `test${cycles++}`;
    const path = `/${name}`;
    const callIt = () => checkAnswer(running.port, { method: 'GET', path, expected: [name] });
    return running.server.cycle(running, { name, path }, callIt);
  },
};

export const workloads = {
  ...everyday,
  cycle,
  static: {
    setup: 'static',
    title: 'one static GET',
    required: 1.5,
    mocks: 1,
    method: 'GET',
    path: '/hello',
    expected: ['hello'],
  },
  paths: {
    setup: 'paths',
    title: '5,000 mocks on distinct paths',
    required: 1.5,
    mocks: PATHS,
    method: 'GET',
    path: '/items/@N@',
    expected: ['item @N@.'],
  },
  json: {
    setup: 'json',
    title: '20 scripted mocks, JSON',
    required: 2,
    mocks: OPERATIONS,
    method: 'POST',
    path: '/orders',
    headers: { 'content-type': 'application/json' },
    body: '{"op":"op@N@","id":"@ID@","customer":"Customer 42","quantity":2}',
    expected: ['"done@N@"', '"@ID@"'],
  },
  soap: {
    setup: 'soap',
    title: '20 scripted mocks, 1 KB SOAP',
    required: 8,
    mocks: OPERATIONS,
    method: 'POST',
    path: '/ws',
    headers: { 'content-type': 'text/xml; charset=utf-8' },
    body: soapRequest(6),
    expected: ['<Done@N@>', '<id>@ID@</id>', 'Envelope'],
  },
};

export const chosenWorkloads = ({ workload: chosen }, among = workloads) =>
  Object.keys(among)
    .filter((key) => chosen?.includes(key) ?? true)
    .map((key) => among[key]);

export const portFor = ({ port, secondPort }, { tls }) => (tls ? secondPort : port);

const fill = (text, mock, id) => text.replaceAll('@N@', mock).replaceAll('@ID@', id);

/** Throws unless the server gives the right answer for the workload's first, middle and last mock. */
export async function checkAnswers(port, workload) {
  for (const mock of new Set([0, workload.mocks >> 1, workload.mocks - 1]))
    await checkAnswer(port, workload, mock);
}

export async function checkAnswer(
  port,
  { method, path, headers, body, tls, expected, status: usual = 200 },
  mock = 0,
) {
  const id = `check${Math.floor(Math.random() * 1e9)}`;
  const { status, text } = await call(port, method, fill(path, mock, id), body && fill(body, mock, id), {
    headers,
    tls,
  });
  if (status !== usual || !expected.every((part) => text.includes(fill(part, mock, id)))) {
    throw new Error(`wrong answer for ${fill(path, mock, id)}: ${status} ${text.slice(0, 300)}`);
  }
}
