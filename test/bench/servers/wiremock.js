import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { envelope, OPERATIONS, PATHS, range } from '../workloads.js';
import { peerFile } from './peer-file.js';

const fixed = (urlPath, body) => ({ request: { method: 'GET', urlPath }, response: { status: 200, body } });
const templated = (urlPath, pattern, body) => ({
  request: { method: 'POST', urlPath, bodyPatterns: [pattern] },
  response: { status: 200, body, transformers: ['response-template'] },
});

export const wiremock = {
  name: 'WireMock',
  mocks: {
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
  command({ port, folder, mocks }) {
    mkdirSync(join(folder, 'mappings'));
    writeFileSync(join(folder, 'mappings/all.json'), JSON.stringify({ mappings: mocks }));
    const quiet = ['--no-request-journal', '--disable-request-logging', '--disable-banner'];
    return [
      'java',
      '-jar',
      peerFile('wiremock/build/*.jar'),
      '--bind-address',
      '127.0.0.1',
      '--port',
      String(port),
      ...quiet,
    ];
  },
};
