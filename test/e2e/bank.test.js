// The bank in mocks/, as clients that we did not write use it, and as docs/tutorial.md builds it.
import { execFile } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { projectWith, runNode, RUNTIME_PACKAGES } from '../support/user-project.js';

const JAXWS_RUNTIME = '/usr/share/jaxws/lib/jaxws-rt.jar';
const clientFile = (name) => resolve('test/e2e/soap-clients', name);
const run = async (program, args, cwd) => (await promisify(execFile)(program, args, { cwd })).stdout;

async function openBank() {
  const { url, controlUrl } = await serveCli([resolve('mocks')]);
  const client = new MockwrightClient(controlUrl);
  await client.addMock({ name: 'inbox', path: '/inbox', statusCode: 204 });
  await client.setClock({ now: '2031-05-04T09:00:00Z', frozen: true });
  return { client, wsdl: `${url}/ws/bank?wsdl`, inbox: `${url}/inbox` };
}

async function expectSignedCallback(client) {
  await client.verify({ mock: 'inbox', times: 1, timeout: '10s' });
  const [{ request }] = (await client.mockCalls('inbox')).calls;
  const bookedAt = '2031-05-04T09:00:00.000Z';
  expect(JSON.parse(request.body)).toEqual({ id: 1, from: '0001', to: '0003', amount: '0.10', bookedAt });
  const signature = createHmac('sha256', 'bank-signing-key').update(request.body).digest('hex');
  expect(request.headers['x-signature']).toBe(signature);
}

test('zeep logs in, pays, pages and gets the declared faults', async () => {
  const { client, wsdl, inbox } = await openBank();
  expect(JSON.parse(await run('/usr/bin/python3', ['-B', clientFile('zeep_bank.py'), wsdl, inbox]))).toEqual({
    pages: [['0.10', '0.20'], ['30']],
    zoe: ['0003', 'Example, Zoë', '0.30'],
    tooMuch: ['{urn:example:bank}InsufficientFunds', '69.70'],
    nobody: ['{urn:example:bank}UnknownAccount', '0009'],
    wrongLogin: 'wsse:FailedAuthentication',
    branch: expect.stringMatching(/\w/),
  });
  await expectSignedCallback(client);
});

test('so does a client that wsimport generates from ?wsdl', { timeout: 180_000 }, async () => {
  const { client, wsdl, inbox } = await openBank();
  const folder = folderWith();
  await run('wsimport', ['-quiet', '-Xnocompile', '-p', 'bank', wsdl], folder);
  const classes = ['-cp', `.:${JAXWS_RUNTIME}`];
  await run(
    'javac',
    [
      ...classes,
      '-d',
      '.',
      'bank/ObjectFactory.java',
      'bank/package-info.java',
      clientFile('BankClient.java'),
    ],
    folder,
  );
  const printed = await run(
    'java',
    [...classes, '-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8', 'BankClient', wsdl, inbox],
    folder,
  );
  expect(printed.trim().split('\n')).toEqual([
    'booked 1 in 2031',
    'page [0.10, 0.20]',
    'page [30]',
    '0003 Example, Zoë 0.30',
    'only 69.70',
    'no account 0009',
    'FailedAuthentication',
  ]);
  await expectSignedCallback(client);
});

test("the tutorial's code is the bank's, and its test passes", () => {
  const read = (file) => readFileSync(file, 'utf8');
  const blocks = [...read('docs/tutorial.md').matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  const codeIn = (wanted) =>
    blocks.flatMap(([, language, code]) => (language === wanted ? code : [])).join('\n');
  expect(codeIn('ts')).toBe(read('mocks/bank/handlers.ts'));
  expect(read('mocks/bank/bank.yaml')).toContain(codeIn('text'));

  const files = {
    'bank.wsdl': read('mocks/bank/bank.wsdl'),
    'customers.csv': read('mocks/bank/customers.csv'),
    'handlers.ts': codeIn('ts'),
    'bank.yaml': codeIn('text'),
    'bank.test.mjs': codeIn('js'),
  };
  const project = projectWith(files, [...RUNTIME_PACKAGES, 'soap']);
  const { status, output } = runNode(project, '--test', 'bank.test.mjs');
  expect(output).toMatch(/pass 2\b/);
  expect(status).toBe(0);
});
