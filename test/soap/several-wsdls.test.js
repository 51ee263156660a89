import { expect, it } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { out, soapCall, wsdlAround } from './soap-calls.js';

const version = (n, path = `/v${n}`) =>
  wsdlAround(out(`<sequence><element name="n" type="int" fixed="${n}"/></sequence>`))
    .replaceAll('"urn:t"', `"urn:v${n}"`)
    .replace('t.example/run', `t.example${path}`);

const serveFolder = (files, options) => serve([], { files: [folderWith(files)], ...options });
const namesOf = (server) => server.engine.mocks.definitions().map(({ name }) => name);

it.each([
  [
    ['v1/service.wsdl', 'v2/service.wsdl', 'other.wsdl'],
    ['other', 'v1-service', 'v2-service'],
  ],
  [
    ['a/wsdl/s.wsdl', 'b/wsdl/s.wsdl'],
    ['a-s', 'b-s'],
  ],
  [
    ['s.wsdl', 'old/s.wsdl'],
    ['old-s', 's'],
  ],
  [
    ['v1/s.wsdl', 'v2/s.wsdl', 'v1-s.wsdl'],
    ['v1-s', 'v1-s-2', 'v2-s'],
  ],
])('WSDLs of one name are told apart by their folders: %j', async (paths, names) => {
  const server = await serveFolder(Object.fromEntries(paths.map((path, n) => [path, version(n)])));
  expect(namesOf(server).toSorted()).toEqual(names);
  for (const n of paths.keys())
    expect((await soapCall(server, `<In xmlns="urn:v${n}"/>`, { path: `/v${n}` })).data).toEqual({
      n: `${n}`,
    });
});

it('a name that the user wrote stays with its mock', async () => {
  const files = { 's.wsdl': version(1), 'z.yaml': 'mocks: [{ name: s, path: /mine }]' };
  const server = await serveFolder(files, { watch: true });
  expect(server.engine.mocks.definitions()).toMatchObject([{ name: 's-2' }, { name: 's', path: '/mine' }]);
});

it('versions that share a path and an action each get the calls in their namespace', async () => {
  const server = await serveFolder({ 'v1/s.wsdl': version(1, '/ws'), 'v2/s.wsdl': version(2, '/ws') });
  const call = (n) =>
    soapCall(server, `<In xmlns="urn:v${n}"/>`, { path: '/ws', headers: { soapaction: 'urn:run' } });
  for (const n of ['1', '1', '2', '2']) expect((await call(n)).data).toEqual({ n });
  expect((await call(3)).data.faultstring).toContain('the Body must hold');
});
