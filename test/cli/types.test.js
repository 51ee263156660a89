import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { out, wsdlAround } from '../soap/soap-calls.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const wsdlWith = (field) => wsdlAround(out(`<sequence><element name="${field}" type="int"/></sequence>`));

it('replaces its own output and no other file, and warns of a module that would hide it', async () => {
  const cwd = folderWith({ 'a.wsdl': wsdlWith('before'), 'b.wsdl': wsdlWith('after'), 'bank.ts': 'mine' });
  const types = (...args) => runCli(['types', ...args], { cwd });

  expect(await types('a.wsdl', '--out', 'bank.d.ts')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('TypeScript ignores bank.d.ts while bank.ts is beside it'),
  });
  await types('b.wsdl', '--out', 'bank.d.ts');
  expect(readFileSync(join(cwd, 'bank.d.ts'), 'utf8')).toContain('after: number;');

  expect(await types('a.wsdl', '--out', 'bank.ts')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('bank.ts: exists, and this command did not write it'),
  });
  expect(readFileSync(join(cwd, 'bank.ts'), 'utf8')).toBe('mine');
});

it("prints the types of a mock file's WSDL, with its locations", async () => {
  const cwd = folderWith({
    'a.wsdl': wsdlAround('<include schemaLocation="https://example.com/out.xsd"/>'),
    'out.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">${out('<attribute name="far" type="boolean"/>')}</schema>`,
    'mocks.yaml': 'mocks: [{ wsdl: a.wsdl, locations: { "https://example.com/out.xsd": ./out.xsd } }]',
  });
  expect(await runCli(['types', 'mocks.yaml'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('far?: boolean'),
  });
});

it.each([
  ['no service', { 'a.yaml': 'mocks: [{ body: hi }]' }, /describes no service; name a WSDL/],
  ['two services', { 'a.wsdl': wsdlWith('a'), 'b.wsdl': wsdlWith('b') }, /name one of .*a\.wsdl, .*b\.wsdl/],
  ['a WSDL that is missing', { 'a.yaml': 'mocks: [{ wsdl: gone.wsdl }]' }, /gone\.wsdl does not exist/],
  ['a mock of the wrong shape', { 'a.yaml': 'mocks: [{ wsdl: a.wsdl, locations: 1 }]' }, /locations/],
])('refuses %s', async (_, files, reason) => {
  expect(await runCli(['types', '.'], { cwd: folderWith(files) })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(reason),
  });
});
