import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { control } from '../client.js';
import { customerResponse, envelope, OPERATIONS, PATHS, range } from '../workloads.js';
import { peerFile } from './peer-file.js';

const fixed = (path, body) => ({ httpRequest: { method: 'GET', path }, httpResponse: { body } });
const mustache = (httpRequest, template) => ({
  httpRequest,
  httpResponseTemplate: { templateType: 'MUSTACHE', template },
});
const templated = (path, body, template) => mustache({ method: 'POST', path, body }, template);

export const mockserver = {
  name: 'MockServer',
  mocks: {
    everyday: () => [
      mustache(
        { method: 'GET', path: '/users/{id}', pathParameters: { id: ['.+'] } },
        '{"statusCode":200,"body":{"id":"{{request.pathParameters.id.0}}","status":"active"} }',
      ),
      mustache(
        { method: 'POST', path: '/ws/customers' },
        JSON.stringify({
          statusCode: 200,
          body: customerResponse('{{#xPath}}/Envelope/Body/UpdateCustomer/id{{/xPath}}'),
        }),
      ),
    ],
    cycle: () => [],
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
  async cycle({ port }, { name, path }, callIt) {
    const expectation = { id: name, ...fixed(path, name) };
    await control(port, 'PUT', '/mockserver/expectation', expectation);
    await callIt();
    await control(port, 'PUT', '/mockserver/verify', {
      httpRequest: expectation.httpRequest,
      times: { atLeast: 1, atMost: 1 },
    });
    await control(port, 'PUT', '/mockserver/clear?type=expectations', { id: name });
    await control(port, 'PUT', '/mockserver/clear?type=log');
  },
  command({ port, secondPort, folder, mocks, journal }) {
    const file = join(folder, 'expectations.json');
    writeFileSync(file, JSON.stringify(mocks));
    const settings = {
      initializationJsonPath: file,
      localBoundIP: '127.0.0.1',
      attemptToProxyIfNoMatchingExpectation: false,
      maxExpectations: 10_000,
      maxLogEntries: journal ? 1000 : 1,
      disableLogging: true,
      logLevel: 'OFF',
    };
    const properties = Object.entries(settings).map(([name, value]) => `-Dmockserver.${name}=${value}`);
    return [
      'java',
      ...properties,
      '-jar',
      peerFile('mockserver-node/*.jar'),
      '-serverPort',
      `${port},${secondPort}`,
    ];
  },
};
