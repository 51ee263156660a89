import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arrangeFiles } from '../../src/dashboard/page/text/arrange-files.js';
import { IN, out, soapCall, wsdlAround } from '../soap/soap-calls.js';
import { folderWith, serve } from '../support/server.js';
import { configuredServer } from './configured-server.js';

const BYTES = Buffer.from([0, 255, 128, 13, 10]);
const WSDL = wsdlAround('<include schemaLocation="../xsd/out.xsd"/>');
const xsdWith = (name, declaration = '') =>
  `${declaration}<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" elementFormDefault="qualified">${out(
    `<sequence><element name="${name}" type="string"/></sequence>`,
  )}</schema>`;
const LATIN_XSD = xsdWith('café', '<?xml version="1.0" encoding="ISO-8859-1"?>');
const run = async (server) => (await soapCall(server, IN, { path: '/run' })).data;
const post = (server, json, query = '') => server.control(`/api/configuration${query}`, { json });
const portable = async (server, format = 'json') =>
  (await server.control(`/api/configuration?portable=true&format=${format}`)).text;

test('a portable dump starts the same server where there is nothing else', async () => {
  const folder = folderWith({
    'mocks/m.yaml': `mocks:
      - { name: svc, path: /run, wsdl: ../wsdl/svc.wsdl, handlers: ./h.ts }
      - { name: bytes, path: /bytes, bodyFile: a.bin }
      - { name: export, path: /export, response: ./h.ts#plain }`,
    'mocks/a.bin': BYTES,
    'mocks/h.ts': `import shout from 'shout'; import rows from './rows.csv';
      export const plain = () => shout(rows[0].id); export const Run = () => ({ café: plain() });`,
    'mocks/rows.csv': '\uFEFFid;x\r\na07;1\r\n',
    'node_modules/.store/node_modules/shout/package.json': '{}',
    'node_modules/.store/node_modules/shout/index.js': 'module.exports = (text) => text.toUpperCase();',
    'wsdl/svc.wsdl': WSDL,
    'xsd/out.xsd': Buffer.from(LATIN_XSD, 'latin1'),
  });
  symlinkSync('.store/node_modules/shout', join(folder, 'node_modules/shout'));
  const first = await serve([], { files: [join(folder, 'mocks/m.yaml')] });
  const [json, yaml] = [await portable(first), await portable(first, 'yaml')];
  expect(JSON.parse(await first.dump())).toEqual({
    version: 1,
    mocks: (await first.control('/api/mocks')).json,
  });
  rmSync(folder, { recursive: true });
  expect(json).not.toContain(folder);
  expect(JSON.parse(json).mocks[0]).toEqual({
    name: 'svc',
    path: '/run',
    wsdl: 'wsdl/svc.wsdl',
    handlers: 'mocks/h.ts',
  });

  const started = await serve([], { files: [join(folderWith({ 'all.yaml': yaml }), 'all.yaml')] });
  const root = folderWith();
  const posted = await serve(json, { root });
  for (const server of [started, posted]) {
    expect(await run(server)).toEqual({ café: 'A07' });
    expect((await server.call('/bytes')).bytes).toEqual(BYTES);
    expect((await server.call('/export')).text).toBe('A07');
    expect(await portable(server)).toBe(json);
  }
  expect(readdirSync(root)).toEqual([]);
});

test('certificates travel, and a port of its own stays', async () => {
  const tls = join(import.meta.dirname, '../server/tls/fixtures');
  const root = folderWith({
    'cert.pem': readFileSync(join(tls, 'ec-server.pem')),
    'key.pem': readFileSync(join(tls, 'ec-server-key.pem')),
  });
  const first = await serve([], { root });
  const { port } = await first.add({ port: 0, https: { cert: 'cert.pem', key: 'key.pem' } });
  const dump = await portable(first);
  await first.close();
  expect(Object.keys(JSON.parse(dump).files)).toEqual(['cert.pem', 'key.pem']);
  expect(await (await serve([], { root: folderWith() })).add(dump)).toMatchObject([{ port }]);
});

test('uploads of one path stay apart, from each other and from the disk, in edits, dumps and a save file', async () => {
  const root = folderWith({ 'a.txt': 'disk' });
  const options = { root, save: join(root, 'saved.yaml') };
  const first = await serve([], options);
  for (const name of ['one', 'two'])
    await first.add({ mocks: [{ name, path: `/${name}`, bodyFile: 'a.txt' }], files: { 'a.txt': name } });
  await first.add({ path: '/disk', bodyFile: 'a.txt' });
  const listed = (await first.control('/api/mocks/one')).json;
  await first.control('/api/mocks/one', { method: 'PUT', json: { ...listed, statusCode: 202 } });
  const dump = await portable(first);
  const restarted = await first.restart('yaml');
  const answers = (server) =>
    Promise.all(['/one', '/two', '/disk'].map(async (path) => (await server.call(path)).text));
  expect(await answers(restarted)).toEqual(['one', 'two', 'disk']);
  await restarted.close();
  expect(await answers(await serve([], { ...options, port: first.port }))).toEqual(['one', 'two', 'disk']);
  expect(await answers(await serve(dump, { root: folderWith() }))).toEqual(['one', 'two', 'disk']);
  expect(readFileSync(join(root, 'a.txt'), 'utf8')).toBe('disk');
});

test('a WSDL is posted alone, or with its schemas and no mocks', async () => {
  const server = await serve([], { root: folderWith() });
  const alone = wsdlAround(out('<sequence><element name="alone" type="string"/></sequence>'));
  const added = await server.control('/api/configuration?name=bank.wsdl', { body: alone });
  expect(added.json.mocks).toMatchObject([{ name: 'bank', path: '/run' }]);
  expect(await run(server)).toHaveProperty('alone');

  const chosen = new Map([
    ['out.xsd', LATIN_XSD],
    ['svc.wsdl', WSDL],
  ]);
  const paths = arrangeFiles(chosen);
  expect(Object.fromEntries(paths)).toEqual({ 'svc.wsdl': 'upload/svc.wsdl', 'out.xsd': 'xsd/out.xsd' });
  const files = Object.fromEntries([...chosen].map(([name, text]) => [paths.get(name), text]));
  const replaced = await server.control('/api/configuration', { method: 'PUT', json: { files } });
  expect(replaced.json.mocks).toMatchObject([{ name: 'svc' }]);
  expect(await run(server)).toHaveProperty('café');
});

test('uploads reach neither beyond the root nor the environment, and bad ones change nothing', async () => {
  const folder = folderWith({ 'secret.json': '"secret"', 'root/keep': '' });
  const server = await serve([], { root: join(folder, 'root') });
  const mocks = [{ response: './a.ts' }];
  for (const [json, message] of [
    [{ mocks, files: { '../a.ts': '' } }, 'is outside the root folder'],
    [{ mocks, files: { [join(folder, 'a.ts')]: '' } }, 'is outside the root folder'],
    [{ mocks, files: { 'a.ts': `import '../secret.json';` } }, 'secret.json is outside the root folder'],
    [
      { mocks, files: { 'a.ts': `import 'p';`, 'node_modules/p/.link-target': '../..' } },
      'inside the root folder',
    ],
    [{ files: { 'svc.wsdl': WSDL } }, 'out.xsd is outside the root folder'],
    [
      { files: { 'm.yaml': 'mocks: [{ vars: { a: { env: PATH } } }]' } },
      'only in mock files on the command line',
    ],
    [{ files: { 'a.txt': 'words' } }, 'none of these is a mock file, a WSDL or an OpenAPI file'],
    [{ mocks, files: { 'a.ts': { base64: '!' } } }, 'files.a.ts: is not base64'],
    [{ mocks, files: { 'a.ts': { a: 1 } } }, 'must be text, or { base64'],
    [{ mocks, files: { 'a.ts': '', './a.ts': '' } }, 'is the same file as an earlier entry'],
    [{ mocks, files: [] }, 'must map each path to its content'],
  ]) {
    expect((await post(server, json)).json.detail).toContain(message);
  }
  expect((await server.control('/api/mocks')).json).toEqual([]);
});

test('--watch sees a change in files, and a module that is mended after a failed reload', async () => {
  const withText = (text) =>
    `mocks: [{ path: /a, bodyFile: a.txt }, { path: /b, response: ./b.ts }]\nfiles: { a.txt: ${text} }`;
  const folder = folderWith({ 'm.yaml': withText('one'), 'b.ts': `export default () => 'old';` });
  const server = await configuredServer(folder, { files: ['m.yaml'], watch: true });
  await server.edit('m.yaml', withText('two'));
  expect(await server.get('/a')).toBe('two');
  await server.edit('b.ts', `import { word } from './new.ts'; export default () => word;`);
  await server.edit('new.ts', `export const word = 'new';`);
  expect(await server.get('/b')).toBe('new');
});

test('a save file moves with its folder, and its mocks follow --port unless they name one', async () => {
  const parent = folderWith({
    'here/m.yaml':
      'mocks: [{ name: a, path: /a, bodyFile: a.txt }, { name: gone, path: /gone, bodyFile: a.txt }]',
    'here/a.txt': 'text',
    'here/state/keep': '',
  });
  const start = (name) => {
    const root = join(parent, name);
    return serve([], { root, files: [join(root, 'm.yaml')], save: join(root, 'state/saved.json') });
  };
  const first = await start('here');
  await first.add([
    { path: '/added', bodyFile: 'a.txt' },
    { name: 'pinned', port: first.port },
  ]);
  const listed = (await first.control('/api/mocks/a')).json;
  await first.control('/api/mocks/a', { method: 'PUT', json: { ...listed, statusCode: 202 } });
  await first.control('/api/mocks/gone', { method: 'DELETE' });
  await first.close();
  renameSync(join(parent, 'here'), join(parent, 'there'));
  expect(readFileSync(join(parent, 'there/state/saved.json'), 'utf8')).not.toContain(parent);

  const moved = await start('there');
  expect(await moved.call('/a')).toMatchObject({ status: 202, text: 'text' });
  expect((await moved.call('/added')).text).toBe('text');
  expect((await moved.control('/api/mocks/gone')).status).toBe(404);
  expect((await moved.control('/api/mocks/pinned')).json.port).toBe(first.port);
});

test.each(['yaml', 'json'])('a %s save file of version 0.1 still opens, with its edits', async (format) => {
  const sample = (name) => readFileSync(join(import.meta.dirname, 'fixtures/saved-by-0.1', name), 'utf8');
  const folder = folderWith({ 'mocks.yaml': sample('mocks.yaml'), 'body.txt': sample('body.txt') });
  const free = await serve();
  await free.close();
  // The sample's fingerprints cover its folder and its port, so the test puts in those that version 0.1 gives here.
  const before = { folder: '/tmp/mockwright-sample', port: 18480 };
  const prints = (at) => [
    print({ name: 'kept', path: '/kept', body: 'from the file', port: at.port }),
    print({ name: 'edited-too', path: '/edited-too', bodyFile: `${at.folder}/body.txt` }),
  ];
  const changes = [
    ...prints(before).map((old, at) => [old, prints({ folder, port: free.port })[at]]),
    [before.folder, folder],
    [`: ${before.port}`, `: ${free.port}`],
  ];
  const save = `saved.${format}`;
  writeFileSync(
    join(folder, save),
    changes.reduce((text, [old, now]) => text.replaceAll(old, now), sample(save)),
  );

  for (const _start of ['as it was saved', 'as it is rewritten']) {
    const server = await configuredServer(folder, { files: ['mocks.yaml'], save });
    expect(await server.get('/kept')).toBe('from the file');
    const pinned = await Promise.all(
      ['/edited', '/edited-too', '/added'].map((path) => server.get(path, free.port)),
    );
    expect(pinned).toEqual(['from the API', 'from the API', 'from body.txt']);
    expect(await server.get('/removed')).toBe(404);
    await server.close();
  }
});

const print = (mock) => createHash('sha256').update(JSON.stringify(mock)).digest('hex').slice(0, 12);
