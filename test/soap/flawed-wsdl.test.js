import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../support/server.js';
import { IN, out, serveFiles, serveIn, soapCall, wsdlAround } from './soap-calls.js';

const OUT = out('<sequence><element name="n" type="int" fixed="7"/></sequence>');
const WSDL = wsdlAround(OUT);
const BINDING = /<w:binding[^]*<\/w:binding>/;
const withoutSoapBinding = WSDL.replace(/<soap:binding[^>]*>/, '');
const dangling = WSDL.replace('binding="t:B"', 'binding="t:Gone"');
const schema = (content) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" elementFormDefault="qualified">${content}</schema>`;
const including = (location) => `<include schemaLocation="${location}"/>`;

const FLAWS = [
  [dangling, /port Port uses the binding "t:Gone", which .* so B is used/],
  [dangling.replace(BINDING, ''), /"t:Gone", which .* made from port type P/],
  [WSDL.replace(' binding="t:B"', ''), /port Port uses the binding "", .* so B is used/],
  [
    WSDL.replace('binding="t:B"', 'binding="t:b"').replace(
      '<w:binding',
      '<w:binding name="A" type="t:P"><soap:binding/></w:binding>$&',
    ),
    /so B is used/,
  ],
  [WSDL.replace('binding="t:B"', 'binding="x:B"'), /the prefix "x" is not declared/],
  [WSDL.replace('message="t:Out"', 'message="x:Out"'), /the prefix "x" is not declared/],
  [WSDL.replace('type="t:P"', 'type="t:Q"'), /binding B uses the port type "t:Q", which .* so P is used/],
  [withoutSoapBinding, /binding B has no soap:binding, so it is taken for SOAP 1.1/],
  [withoutSoapBinding.replace('wsdl/soap/', 'wsdl/soap12/'), /taken for SOAP 1.2/],
  [withoutSoapBinding.replace(/<soap:(?:operation|body)[^>]*>/g, ''), /taken for SOAP 1.1/],
  [withoutSoapBinding.replace(/<w:service.*/, ''), /taken for SOAP 1.1/],
];

it('a flaw gets a warning, and is mended in ?wsdl', async () => {
  const server = await serveIn(folderWith());
  const served = async (name, text) => {
    writeFileSync(join(server.root, name), text);
    await server.add({ path: `/${name}`, wsdl: name, validateResponses: true });
    const { data } = await soapCall(server, IN, { path: `/${name}` });
    return [server.warnings.splice(0), data];
  };
  for (const [at, [wsdl, warning]] of FLAWS.entries()) {
    expect(await served(`flawed${at}`, wsdl)).toEqual([[expect.stringMatching(warning)], { n: '7' }]);
    const { text } = await server.call(`/flawed${at}?wsdl`);
    expect(await served(`mended${at}`, text)).toEqual([[], { n: '7' }]);
  }
});

it('a flaw in an imported WSDL is mended there, and its own imports still work', async () => {
  const server = await serveFiles({
    'svc.wsdl':
      '<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><import location="Inner.WSDL"/></definitions>',
    'inner.wsdl': withoutSoapBinding.replace(OUT, including('a.xsd')),
    'a.xsd': schema(OUT),
  });
  expect(server.warnings).toHaveLength(2);
  expect((await soapCall(server, IN)).data).toEqual({ n: '7' });
  expect((await server.call('/?wsdl=1-inner.wsdl')).text).toMatch(/\?xsd=2-a.xsd[^]*<soap:binding/);
});

const MISCASED = {
  'Types/a.xsd': schema(including('..\\COMMON\\b.XSD') + including('../common/B.xsd')),
  'types/other.txt': '',
  'common/B.xsd': schema(OUT),
};

it('an import in the wrong letter case is found, and its file is read once', async () => {
  const files = { ...MISCASED, 'svc.wsdl': wsdlAround(including('types/a.xsd')) };
  const server = await serveFiles(files, { validateResponses: true });
  expect(server.warnings).toEqual([
    expect.stringMatching(/svc.wsdl:4 includes "types\/a.xsd", and the file is \S*Types\/a.xsd/),
    expect.stringMatching(/and the file is \S*common\/B.xsd/),
  ]);
  expect((await soapCall(server, IN)).data).toEqual({ n: '7' });
  expect((await soapCall(server, '<In xmlns="urn:t"><x/></In>')).status).toBe(500);
});

it('so is one in a schema without a WSDL', async () => {
  const root = folderWith(MISCASED);
  const server = await serveIn(root, { schema: join(root, 'Types/a.xsd'), body: 'ok' });
  const statusOf = async (n) =>
    (await server.call('/', { body: `<Out xmlns="urn:t"><n>${n}</n></Out>` })).status;
  expect([await statusOf(7), await statusOf(8)]).toEqual([200, 400]);
  expect(server.warnings).toEqual([expect.stringMatching(/and the file is \S*common\/B.xsd/)]);
});

it('a file is not guessed among several, or outside the root', async () => {
  const folder = folderWith({
    'root/two.wsdl': wsdlAround(including('ab.xsd')),
    'root/Ab.xsd': schema(OUT),
    'root/aB.xsd': schema(OUT),
    'root/out.wsdl': wsdlAround(including('../secret.xsd')),
    'Secret.xsd': schema(OUT),
  });
  const server = await serveIn(join(folder, 'root'));
  expect(await server.refusal({ wsdl: 'two.wsdl' })).toContain('ab.xsd does not exist');
  expect(await server.refusal({ wsdl: 'out.wsdl' })).toContain('secret.xsd is outside the root');
});
