import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { envelope, OPERATIONS, PATHS, range, SOAP_NAMESPACE } from '../workloads.js';
import { peerFile } from './peer-file.js';

const headers = { Connection: 'keep-alive' };
const fixed = (path, body) => ({
  predicates: [{ equals: { method: 'GET', path } }],
  responses: [{ is: { headers, body } }],
});
const copying = (path, predicate, body, using) => ({
  predicates: [{ equals: { method: 'POST', path } }, predicate],
  responses: [{ is: { headers, body }, behaviors: [{ copy: { from: 'body', into: '${id}', using } }] }],
});
const ns = { o: SOAP_NAMESPACE };

export const mountebank = {
  name: 'mountebank',
  mocks: {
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
  command({ port, controlPort, folder, mocks }) {
    const imposter = { protocol: 'http', host: '127.0.0.1', port, recordRequests: false, stubs: mocks };
    writeFileSync(join(folder, 'imposters.json'), JSON.stringify({ imposters: [imposter] }));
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
