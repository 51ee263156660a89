import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { hostname } from 'node:os';
import { describe, expect, it, onTestFinished } from 'vitest';
import { tlsOptionsFor } from '../../../src/server/tls/tls-options.js';
import { fixture, getSecurely, identity } from './fixtures.js';

const files = { read: (name) => readFileSync(fixture(name)) };
const PEM = { cert: 'chain.pem', key: 'server-key.pem' };

async function listen(https, source = files) {
  const server = createServer(await tlsOptionsFor(https, source, { signsAll: false }), (_, response) =>
    response.end('hello'),
  );
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

describe('the server key', () => {
  it.each([
    PEM,
    { cert: 'all-in-one.pem' },
    { cert: 'chain.pem', key: 'encrypted-key.pem', keyPassword: 'key-secret' },
    { cert: 'ec-server.pem', key: 'ec-server-key.pem' },
    { keystorePath: 'all-in-one.pem' },
    { keystorePath: 'server.p12', keystorePassword: 'secret' },
    { keystorePath: 'legacy.p12', keystorePassword: 'secret' },
    { keystorePath: 'ec.p12', keystorePassword: 'secret' },
    { keystorePath: 'accented.p12', keystorePassword: 'żółw' },
    { keystorePath: 'open.p12' },
    { keystorePath: 'server.jks', keystorePassword: 'secret', keyPassword: 'key-secret' },
    { keystorePath: 'ec.jks', keystorePassword: 'secret' },
  ])('is served with its chain from %j', async (https) => {
    expect(await getSecurely(await listen(https))).toBe('hello');
  });

  it('is read from PEM as Windows saves it', async () => {
    const read = (name) =>
      Buffer.from(`\uFEFF${files.read(name).toString().replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(await getSecurely(await listen(PEM, { read }))).toBe('hello');
  });

  it('is generated once, for the names of this machine', async () => {
    const { cert } = await tlsOptionsFor(true, files, { signsAll: false });
    const port = await listen({});
    expect(await getSecurely(port, { ca: cert })).toBe('hello');
    expect(await getSecurely(port, { ca: cert, servername: 'localhost' })).toBe('hello');
    expect(new X509Certificate(cert).checkIP('::1')).toBe('::1');
    expect(new X509Certificate(cert).checkHost(hostname())).toBeDefined();
  });
});

describe('mutual TLS', () => {
  it.each([
    { ca: 'clients.pem' },
    { ca: 'clients.der' },
    { truststorePath: 'trust.jks', truststorePassword: 'secret' },
    { truststorePath: 'trust.p12', truststorePassword: 'secret' },
    { truststorePath: 'legacy-trust.p12', truststorePassword: 'secret' },
  ])('admits only the clients of %j', async (trust) => {
    const port = await listen({ ...PEM, ...trust, requireClientAuth: true });
    expect(await getSecurely(port, identity('client'))).toBe('hello');
    await expect(getSecurely(port)).rejects.toThrow(/certificate required|ECONNRESET|hang up/);
    await expect(getSecurely(port, identity('ec-server'))).rejects.toThrow(/alert|ECONNRESET|hang up/);
  });

  it('trusts an intermediate authority without its root', async () => {
    const port = await listen({ ...PEM, ca: 'chain.pem', requireClientAuth: true });
    expect(await getSecurely(port, { cert: files.read(PEM.cert), key: files.read(PEM.key) })).toBe('hello');
    await expect(getSecurely(port, identity('ec-server'))).rejects.toThrow(/alert|ECONNRESET|hang up/);
  });

  it('asks for no certificate without requireClientAuth', async () => {
    expect(await getSecurely(await listen({ ...PEM, ca: 'clients.pem' }))).toBe('hello');
  });
});

describe('a faulty definition', () => {
  it.each([
    [{ keystorePath: 'server.p12', keystorePassword: 'wrong' }, 'keystorePassword', 'does not open'],
    [{ keystorePath: 'server.p12' }, 'keystorePassword', 'has a password'],
    [{ keystorePath: 'server.jks', keystorePassword: 'wrong' }, 'keystorePassword', 'does not open'],
    [{ keystorePath: 'server.jks', keystorePassword: 'secret' }, 'keyPassword', 'has a password'],
    [{ cert: 'chain.pem', key: 'encrypted-key.pem' }, 'keyPassword', 'has a password'],
    [{ cert: 'chain.pem', key: 'encrypted-key.pem', keyPassword: 'wrong' }, 'keyPassword', 'does not open'],
    [{ truststorePath: 'trust.p12', truststorePassword: 'wrong' }, 'truststorePassword', 'does not open'],
    [{ cert: 'chain.pem', key: 'client-key.pem' }, 'key', 'does not belong'],
    [{ cert: 'chain.pem' }, 'cert', 'no private key'],
    [{ key: 'server-key.pem' }, 'key', 'no certificate'],
    [{ keystorePath: 'trust.jks', keystorePassword: 'secret' }, 'keystorePath', 'no private key'],
    [{ keystorePath: 'generate.sh' }, 'keystorePath', 'not a PEM, PKCS#12 or JKS'],
    [{ keystorePath: 'absent.p12' }, 'keystorePath', 'absent.p12'],
    [{ ...PEM, keystorePath: 'server.p12' }, 'keystorePath', 'not both'],
    [{ ca: 'server-key.pem' }, 'ca', 'no certificate'],
    [{ requireClientAuth: true }, 'requireClientAuth', 'ca or truststorePath'],
  ])('%j is refused at %s', async (https, field, words) => {
    await expect(tlsOptionsFor(https, files, { signsAll: false })).rejects.toMatchObject({
      field: ['https', field],
      message: expect.stringContaining(words),
    });
  });

  it.each(['server.p12', 'server.jks'])('is refused when %s is cut short', async (keystorePath) => {
    const read = (name) => files.read(name).subarray(0, 700);
    await expect(tlsOptionsFor({ keystorePath, keystorePassword: 'secret' }, { read })).rejects.toMatchObject(
      {
        field: ['https', 'keystorePath'],
      },
    );
  });
});
