import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { control } from '../client.js';
import { customerResponse, envelope, OPERATIONS, PATHS, range, SOAP_NAMESPACE } from '../workloads.js';
import { peerFile } from './peer-file.js';

const headers = { Connection: 'keep-alive' };
const fixed = (path, body) => ({
  predicates: [{ equals: { method: 'GET', path } }],
  responses: [{ is: { headers, body } }],
});
const echoing = (predicates, body, from, using) => ({
  predicates,
  responses: [{ is: { headers, body }, behaviors: [{ copy: { from, into: '${id}', using } }] }],
});
const copying = (path, predicate, body, using) =>
  echoing([{ equals: { method: 'POST', path } }, predicate], body, 'body', using);
const ns = { o: SOAP_NAMESPACE };

export const mountebank = {
  name: 'mountebank',
  mocks: {
    everyday: () => [
      echoing(
        [{ startsWith: { method: 'GET', path: '/users/' } }],
        '{"id":"${id}","status":"active"}',
        'path',
        { method: 'regex', selector: '[^/]+$' },
      ),
      echoing([{ equals: { method: 'POST', path: '/ws/customers' } }], customerResponse('${id}'), 'body', {
        method: 'xpath',
        selector: '//c:id',
        ns: { c: 'urn:bench:customers' },
      }),
    ],
    cycle: () => [],
    static: () => [fixed('/hello', 'hello')],
    paths: () => range(PATHS).map((n) => fixed(`/items/${n}`, `item ${n}.`)),
    json: () =>
      range(OPERATIONS).map((n) =>
        copying('/orders', { equals: { body: { op: `op${n}` } } }, `{"result":"done${n}","id":"\${id}"}`, {
          method: 'jsonpath',
          selector: '$.id',
        }),
      ),
    soap: () =>
      range(OPERATIONS).map((n) =>
        copying(
          '/ws',
          { exists: { body: true }, caseSensitive: true, xpath: { selector: `//o:Op${n}/o:id`, ns } },
          envelope(`<Done${n}><id>\${id}</id></Done${n}>`),
          { method: 'xpath', selector: '//o:id', ns },
        ),
      ),
  },
  async cycle({ port, controlPort }, { name, path }, callIt) {
    const imposter = `/imposters/${port}`;
    await control(controlPort, 'POST', `${imposter}/stubs`, { stub: fixed(path, name) });
    await callIt();
    const { requests } = JSON.parse(await control(controlPort, 'GET', imposter));
    assert.equal(requests.filter((request) => request.path === path).length, 1);
    await control(controlPort, 'DELETE', `${imposter}/stubs/0`);
    await control(controlPort, 'DELETE', `${imposter}/savedRequests`);
  },
  command({ port, secondPort, controlPort, folder, mocks, journal }) {
    const imposter = { protocol: 'http', host: '127.0.0.1', port, recordRequests: journal, stubs: mocks };
    writeFileSync(
      join(folder, 'imposters.json'),
      JSON.stringify({ imposters: [imposter, { ...imposter, protocol: 'https', port: secondPort }] }),
    );
    const flags = [
      '--host',
      '127.0.0.1',
      '--port',
      String(controlPort),
      '--configfile',
      'imposters.json',
      '--noParse',
    ];
    return [process.execPath, peerFile('mountebank/bin/mb'), ...flags, '--nologfile', '--loglevel', 'error'];
  },
};
