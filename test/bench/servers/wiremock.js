import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { control } from '../client.js';
import { customerResponse, envelope, OPERATIONS, PATHS, range } from '../workloads.js';
import { peerFile } from './peer-file.js';

const fixed = (urlPath, body) => ({ request: { method: 'GET', urlPath }, response: { status: 200, body } });
const template = (request, type, body) => ({
  request,
  response: { status: 200, headers: { 'Content-Type': type }, body, transformers: ['response-template'] },
});
const templated = (urlPath, pattern, body) => ({
  request: { method: 'POST', urlPath, bodyPatterns: [pattern] },
  response: { status: 200, body, transformers: ['response-template'] },
});

export const wiremock = {
  name: 'WireMock',
  mocks: {
    everyday: () => [
      template(
        { method: 'POST', urlPath: '/ws/customers' },
        'text/xml',
        customerResponse("{{soapXPath request.body '/UpdateCustomer/id/text()'}}"),
      ),
      template(
        { method: 'GET', urlPathPattern: '/users/[^/]+' },
        'application/json',
        '{"id":"{{request.path.[1]}}","status":"active"}',
      ),
    ],
    cycle: () => [],
    static: () => [fixed('/hello', 'hello')],
    paths: () => range(PATHS).map((n) => fixed(`/items/${n}`, `item ${n}.`)),
    json: () =>
      range(OPERATIONS).map((n) =>
        templated(
          '/orders',
          { matchesJsonPath: { expression: '$.op', equalTo: `op${n}` } },
          `{"result":"done${n}","id":"{{jsonPath request.body '$.id'}}"}`,
        ),
      ),
    soap: () =>
      range(OPERATIONS).map((n) =>
        templated(
          '/ws',
          { matchesXPath: `/Envelope/Body/Op${n}` },
          envelope(`<Done${n}><id>{{soapXPath request.body '/Op${n}/id/text()'}}</id></Done${n}>`),
        ),
      ),
  },
  async cycle({ port }, { name, path }, callIt) {
    const mapping = fixed(path, name);
    const { id } = JSON.parse(await control(port, 'POST', '/__admin/mappings', mapping));
    await callIt();
    assert.equal(
      JSON.parse(await control(port, 'POST', '/__admin/requests/count', mapping.request)).count,
      1,
    );
    await control(port, 'DELETE', `/__admin/mappings/${id}`);
    await control(port, 'DELETE', '/__admin/requests');
  },
  command({ port, secondPort, folder, mocks, journal }) {
    mkdirSync(join(folder, 'mappings'));
    writeFileSync(join(folder, 'mappings/all.json'), JSON.stringify({ mappings: mocks }));
    const quiet = [
      ...(journal ? [] : ['--no-request-journal']),
      '--disable-request-logging',
      '--disable-banner',
    ];
    return [
      'java',
      '-jar',
      peerFile('wiremock/build/*.jar'),
      '--bind-address',
      '127.0.0.1',
      '--port',
      String(port),
      '--https-port',
      String(secondPort),
      ...quiet,
    ];
  },
};
