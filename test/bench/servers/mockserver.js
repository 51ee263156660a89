import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { envelope, OPERATIONS, PATHS, range } from '../workloads.js';
import { peerFile } from './peer-file.js';

const fixed = (path, body) => ({ httpRequest: { method: 'GET', path }, httpResponse: { body } });
const templated = (path, body, template) => ({
  httpRequest: { method: 'POST', path, body },
  httpResponseTemplate: { templateType: 'MUSTACHE', template },
});

export const mockserver = {
  name: 'MockServer',
  mocks: {
    static: () => [fixed('/hello', 'hello')],
    paths: () => range(PATHS).map((n) => fixed(`/items/${n}`, `item ${n}.`)),
    json: () =>
      range(OPERATIONS).map((n) =>
        templated(
          '/orders',
          { type: 'JSON', json: { op: `op${n}` } },
          `{"statusCode":200,"body":{"result":"done${n}","id":"{{#jsonPath}}$.id{{/jsonPath}}{{jsonPathResult}}"} }`,
        ),
      ),
    soap: () =>
      range(OPERATIONS).map((n) =>
        templated(
          '/ws',
          { type: 'XPATH', xpath: `/Envelope/Body/Op${n}` },
          JSON.stringify({
            statusCode: 200,
            body: envelope(`<Done${n}><id>{{#xPath}}/Envelope/Body/Op${n}/id{{/xPath}}</id></Done${n}>`),
          }),
        ),
      ),
  },
  command({ port, folder, mocks }) {
    const file = join(folder, 'expectations.json');
    writeFileSync(file, JSON.stringify(mocks));
    const settings = {
      initializationJsonPath: file,
      localBoundIP: '127.0.0.1',
      attemptToProxyIfNoMatchingExpectation: false,
      maxExpectations: 10_000,
      maxLogEntries: 1,
      disableLogging: true,
      logLevel: 'OFF',
    };
    const properties = Object.entries(settings).map(([name, value]) => `-Dmockserver.${name}=${value}`);
    return ['java', ...properties, '-jar', peerFile('mockserver-node/*.jar'), '-serverPort', String(port)];
  },
};
