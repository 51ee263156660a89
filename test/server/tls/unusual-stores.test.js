import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { fixture } from './fixtures.js';

const root = fixture('unusual');

test.each([
  ['pss-signed.p12', 'pss-signed'],
  ['pss-key.p12', 'pss-key'],
  ['pss-key.jks', 'pss-key'],
  ['ed25519.p12', 'ed25519'],
  ['ed25519.jks', 'ed25519'],
  ['secret-key.p12', 'pss-signed'],
  ['sha224.p12', 'ed25519'],
  ['unencrypted.p12', 'ed25519'],
])('%s is served as it is stored, and only with its password', async (keystorePath, certificate) => {
  const server = await serve({ port: 0, https: { keystorePath, keystorePassword: 'secret' } }, { root });
  const ca = readFileSync(`${root}/${certificate}.pem`);
  const socket = connect({ host: '127.0.0.1', port: server.engine.mocks.definitions()[0].port, ca });
  await once(socket, 'secureConnect');
  const { raw } = socket.getPeerCertificate();
  socket.destroy();
  expect(raw).toEqual(new X509Certificate(ca).raw);
  expect(await server.refusal({ port: 0, https: { keystorePath, keystorePassword: 'wrong' } })).toContain(
    'this password does not open',
  );
});
