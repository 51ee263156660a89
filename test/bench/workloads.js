// A workload says what to send and what must come back. `@N@` is one of its mocks, and `@ID@` never repeats.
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

export const workloads = {
  static: {
    title: 'one static GET',
    required: 1.1,
    mocks: 1,
    method: 'GET',
    path: '/hello',
    expected: ['hello'],
  },
  paths: {
    title: '5,000 mocks on distinct paths',
    required: 1.8,
    mocks: PATHS,
    method: 'GET',
    path: '/items/@N@',
    expected: ['item @N@.'],
  },
  json: {
    title: '20 scripted mocks, JSON',
    required: 2.5,
    mocks: OPERATIONS,
    method: 'POST',
    path: '/orders',
    type: 'application/json',
    body: '{"op":"op@N@","id":"@ID@","customer":"Customer 42","quantity":2}',
    expected: ['"done@N@"', '"@ID@"'],
  },
  soap: {
    title: '20 scripted mocks, 1 KB SOAP',
    required: 5,
    mocks: OPERATIONS,
    method: 'POST',
    path: '/ws',
    type: 'text/xml; charset=utf-8',
    body: soapRequest(6),
    expected: ['<Done@N@>', '<id>@ID@</id>', 'Envelope'],
  },
};

export const chosenWorkloads = ({ workload: chosen }) =>
  Object.entries(workloads).filter(([key]) => chosen?.includes(key) ?? true);

const fill = (text, mock, id) => text.replaceAll('@N@', mock).replaceAll('@ID@', id);

/** Throws unless the server gives the right answer for the workload's first, middle and last mock. */
export async function checkAnswers(port, workload) {
  for (const mock of new Set([0, workload.mocks >> 1, workload.mocks - 1]))
    await checkAnswer(port, workload, mock);
}

export async function checkAnswer(port, { method, path, type, body, expected }, mock) {
  const id = `check${Math.floor(Math.random() * 1e9)}`;
  const response = await fetch(`http://127.0.0.1:${port}${fill(path, mock, id)}`, {
    method,
    ...(body && { headers: { 'content-type': type }, body: fill(body, mock, id) }),
  });
  const text = await response.text();
  if (response.status !== 200 || !expected.every((part) => text.includes(fill(part, mock, id)))) {
    throw new Error(`wrong answer for mock ${mock}: ${response.status} ${text.slice(0, 300)}`);
  }
}
