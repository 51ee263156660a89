// Holds Mockwright to TouK's protocol, as the files in touk/ state it.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readToukConfiguration } from '../../src/formats/touk/configuration.js';
import { serveTouk } from '../formats/touk/touk-client.js';
import { fixture } from '../server/tls/fixtures.js';
import { serve } from '../support/server.js';

const PROTOCOL = fileURLToPath(new URL('touk/', import.meta.url));

it("gives replies that TouK's client can read", async () => {
  const validator = await serve({ path: '/', schema: 'replies.xsd', body: 'valid' }, { root: PROTOCOL });
  const verdictOn = async (body) => (await validator.call('/', { body })).text;
  const server = await serveTouk({ root: PROTOCOL });
  const replies = [
    await server.control('/serverControl'),
    await server.tryAdd({ response: '{ it.text }', responseHeaders: "{ [a: '<'] }" }),
    await server.tryAdd({}),
    await server.tryAdd(
      { name: 'full', path: 'full', soap: true, schema: 'replies.xsd' },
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

it('serves a configuration with every kind of entry that TouK describes', async () => {
  const example = readFileSync(`${PROTOCOL}shop.groovy`, 'utf8');
  const stores = {
    keystorePath: fixture('server.jks'),
    keystorePassword: 'secret',
    keyPassword: 'key-secret',
    truststorePath: fixture('trust.jks'),
    truststorePassword: 'secret',
  };
  const mocks = readToukConfiguration(example, { baseDir: PROTOCOL, root: PROTOCOL }).map(
    ({ definition }) => ({
      ...definition,
      port: 0,
      https: definition.https && { ...definition.https, ...stores },
    }),
  );
  const server = await serve(mocks, { root: fixture('') });
  const stored = server.engine.mocks.definitions();
  expect(stored).toHaveLength(6);
  expect(await server.call('/shop', { port: stored[0].port, body: '<askPrice/>' })).toMatchObject({
    text: '<price/>',
    headers: { currency: 'EUR' },
  });
  expect((await server.call('/shop', { port: stored[1].port, method: 'PUT' })).status).toBe(204);
});
