import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { OPERATIONS, PATHS, range } from '../workloads.js';

export const jsonMock = (n, path = '/orders') => ({
  name: `op${n}`,
  method: 'POST',
  path,
  predicate: `req => req.json.op === 'op${n}'`,
  response: `req => ({ result: 'done${n}', id: req.json.id })`,
});

export const mockwright = {
  name: 'Mockwright',
  mocks: {
    static: () => [{ method: 'GET', path: '/hello', body: 'hello' }],
    paths: () => range(PATHS).map((n) => ({ method: 'GET', path: `/items/${n}`, body: `item ${n}.` })),
    json: () => range(OPERATIONS).map((n) => jsonMock(n)),
    soap: () =>
      range(OPERATIONS).map((n) => ({
        method: 'POST',
        path: '/ws',
        soap: true,
        predicate: `req => req.soap.name() === 'Op${n}'`,
        response: `req => xml\`<Done${n}><id>\${req.soap.text('id')}</id></Done${n}>\``,
      })),
  },
  /** `mocks` is a list, or a function that may write files into the folder first. */
  command({ port, controlPort, folder, mocks }) {
    writeFileSync(
      join(folder, 'mocks.yaml'),
      stringify({ version: 1, mocks: Array.isArray(mocks) ? mocks : mocks(folder) }),
    );
    const cli = join(import.meta.dirname, '../../../dist/cli.js');
    return [
      process.execPath,
      cli,
      'mocks.yaml',
      '--port',
      String(port),
      '--control-port',
      String(controlPort),
    ];
  },
};
