// Holds Mockwright to TouK's published schemas and description, which lie beside the checkout in ../shared.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readToukConfiguration } from '../../src/compat/touk/configuration.js';
import { serveTouk } from '../compat/touk/touk-client.js';
import { fixture } from '../server/tls/fixtures.js';
import { serve } from '../support/server.js';

const REFERENCE = fileURLToPath(new URL('../../../shared/reference/', import.meta.url));

it("gives replies that are valid by TouK's schema", async () => {
  const validator = await serve(
    { path: '/', schema: 'server-control-xsd/response.xsd', body: 'valid' },
    { root: REFERENCE },
  );
  const verdictOn = async (body) => (await validator.call('/', { body })).text;
  const server = await serveTouk({ root: REFERENCE });
  const replies = [
    await server.control('/serverControl'),
    await server.tryAdd({ response: '{ it.text }', responseHeaders: "{ [a: '<'] }" }),
    await server.tryAdd({}),
    await server.tryAdd(
      { name: 'full', path: 'full', soap: true, schema: 'server-control-xsd/request.xsd' },
      '<imports alias="A" fullClassName="b.C"/>',
    ),
  ];
  await server.add({ name: 'native\u0001', method: ['GET', 'PURGE'], body: { a: 1 } });
  await server.post('/a/b?c=%00&d', Buffer.from([0, 0xff, 0x3c, 0x5d, 0x5d, 0x3e]));
  replies.push(
    await server.control('/serverControl'),
    await server.command('peekMock', { name: 'a' }),
    await server.command('removeMock', { name: 'a' }),
    await server.command('removeMock', { name: 'full', skipReport: true }),
  );
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 400, 200, 200, 200, 200, 200]);
  for (const { text } of replies) expect.soft(await verdictOn(text), text).toBe('valid');
  expect(await verdictOn(replies[4].text.replace(/<port>\d+<\/port>/, ''))).not.toBe('valid');
});

it("serves the configuration in TouK's description", async () => {
  const description = readFileSync(`${REFERENCE}touk-http-mock-server.txt`, 'utf8');
  const [example] = /^testRest2 \{[^]*?requireClientAuth=true\s*\}\s*\}/m.exec(description);
  const stores = {
    keystorePath: fixture('server.jks'),
    keystorePassword: 'secret',
    keyPassword: 'key-secret',
    truststorePath: fixture('trust.jks'),
    truststorePassword: 'secret',
  };
  const mocks = readToukConfiguration(example, { baseDir: REFERENCE, root: REFERENCE }).map(
    ({ definition }) => ({
      ...definition,
      port: 0,
      https: definition.https && { ...definition.https, ...stores },
    }),
  );
  const server = await serve(mocks, { root: fixture('') });
  const stored = server.engine.mocks.definitions();
  expect(stored).toHaveLength(6);
  expect(await server.call('/testEndpoint', { port: stored[0].port, body: '<request1/>' })).toMatchObject({
    text: '<response/>',
    headers: { a: 'b' },
  });
  expect((await server.call('/testEndpoint', { port: stored[1].port, method: 'PUT' })).status).toBe(204);
});
