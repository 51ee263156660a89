import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { stringify } from 'yaml';
import { control } from '../client.js';
import { OPERATIONS, PATHS, range } from '../workloads.js';

export const jsonMock = (n, path = '/orders') => ({
  name: `op${n}`,
  method: 'POST',
  path,
  predicate: `req => req.json.op === 'op${n}'`,
  response: `req => ({ result: 'done${n}', id: req.json.id })`,
});

const cli = resolve(process.env.MOCKWRIGHT_BENCH_CLI || join(import.meta.dirname, '../../../dist/cli.js'));

export const userMock = {
  method: 'GET',
  path: '/users/:id',
  response: "req => ({ id: req.params.id, status: 'active' })",
};

export const accountMock = {
  method: 'GET',
  path: '/accounts/:id',
  response: `(req, { state }) => {
    const account = state.accounts[req.params.id];
    account.visits += 1;
    return { ...account, ref: req.query.ref };
  }`,
};

function everyday(folder, secondPort) {
  copyFileSync(join(import.meta.dirname, '../customers.wsdl'), join(folder, 'customers.wsdl'));
  const response = `req => ({
    customer: { id: req.soap.text('id'), status: 'ACTIVE', balance: '99.90', updatedAt: '2025-01-15T09:30:00Z' },
  })`;
  return [
    { path: '/ws/customers', wsdl: 'customers.wsdl', operations: { UpdateCustomer: { response } } },
    userMock,
    accountMock,
    { ...userMock, port: secondPort, https: true },
  ];
}

export const mockwright = {
  name: 'Mockwright',
  mocks: {
    everyday: () => everyday,
    // Without a mock, the port would close and open again in each cycle.
    cycle: () => [{ path: '/hello', body: 'hello' }],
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
  async cycle({ controlPort }, { name, path }, callIt) {
    await control(controlPort, 'POST', '/api/mocks', { name, method: 'GET', path, body: name });
    await callIt();
    await control(controlPort, 'POST', '/api/verify', { method: 'GET', path, times: 1 });
    await control(controlPort, 'DELETE', `/api/mocks/${name}`);
    await control(controlPort, 'DELETE', '/api/calls');
  },
  /** `mocks` is a list, or a function that may write files into the folder first. */
  command({ port, secondPort, controlPort, folder, mocks }) {
    writeFileSync(
      join(folder, 'mocks.yaml'),
      stringify({ version: 1, mocks: Array.isArray(mocks) ? mocks : mocks(folder, secondPort) }),
    );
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
