import { connect } from 'node:net';
import { generate } from 'selfsigned';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { serve } from '../../support/server.js';
import { fixture, getSecurely, identity } from './fixtures.js';

const root = fixture('');
const JKS = { keystorePath: 'server.jks', keystorePassword: 'secret', keyPassword: 'key-secret' };

async function serveSecurely(https) {
  const server = await serve([], { root });
  const { port } = await server.add({ port: 0, https, response: "() => 'hello'" });
  return { server, port };
}

describe('a mock with https', () => {
  it('serves a generated certificate', async () => {
    const { port } = await serveSecurely(true);
    await expect(getSecurely(port)).rejects.toThrow(/self.signed|unable to verify/);
    expect(await getSecurely(port, { rejectUnauthorized: false })).toBe('hello');
  });

  it.each([
    { cert: 'chain.pem', key: 'server-key.pem' },
    { keystorePath: 'legacy.p12', keystorePassword: 'secret' },
    JKS,
  ])('serves the key of %j', async (https) => {
    expect(await getSecurely((await serveSecurely(https)).port)).toBe('hello');
  });

  it('admits only trusted clients, also after a restart from its dump', async () => {
    const trust = { requireClientAuth: true, truststorePath: 'trust.jks', truststorePassword: 'secret' };
    const { server, port } = await serveSecurely({ ...JKS, ...trust });
    const expectOnlyTrusted = async () => {
      await expect(getSecurely(port)).rejects.toThrow(/certificate required|ECONNRESET|hang up/);
      expect(await getSecurely(port, identity('client'))).toBe('hello');
    };
    await expectOnlyTrusted();
    expect(await server.calls()).toHaveLength(1);
    await server.restart();
    await expectOnlyTrusted();
  });

  it('is refused with a wrong password, which is not repeated', async () => {
    const server = await serve([], { root });
    const reason = await server.refusal({ name: 'm', port: 0, https: { ...JKS, keyPassword: 'mistyped' } });
    expect(reason).toMatch(/mock "m": https\.keyPassword: this password does not open/);
    expect(reason).not.toContain('mistyped');
  });

  it('serves plain HTTP too with allowPlain, also after a restart from its dump', async () => {
    let server = await serve([], { root });
    const https = { ...JKS, allowPlain: true };
    const { port } = await server.add({ port: 0, https, match: { secure: true }, body: 'over TLS' });
    await server.add({
      port,
      https,
      match: { secure: false },
      response: 'req => `${req.text.length} bytes`',
    });
    const post = async (body) => (await fetch(`http://127.0.0.1:${port}`, { method: 'POST', body })).text();
    for (const _ of ['before', 'after']) {
      const silent = connect(port, '127.0.0.1').on('error', () => {});
      const closed = new Promise((resolve) => silent.on('close', resolve));
      expect(await getSecurely(port)).toBe('over TLS');
      expect(await post('tea')).toBe('3 bytes');
      expect(await post('x'.repeat(500_000))).toBe('500000 bytes');
      server = await server.restart();
      await closed;
    }
  });

  it.each([
    ['RSA', { keyType: 'rsa', keySize: 2048 }],
    ['P-256', { keyType: 'ec' }],
  ])('has its generated certificate signed by an %s issuer', async (_, options) => {
    const ca = await generate([{ name: 'commonName', value: 'Test authority' }], {
      ...options,
      algorithm: 'sha256',
      extensions: [{ name: 'basicConstraints', cA: true }],
    });
    const server = await serve([], { root: folderWith({ 'ca.pem': ca.cert, 'ca-key.pem': ca.private }) });
    const https = { issuer: { cert: 'ca.pem', key: 'ca-key.pem' } };
    const { port } = await server.add({ port: 0, https, body: 'hello' });
    await server.restart();
    expect(await getSecurely(port, { ca: ca.cert })).toBe('hello');
  });

  it('refuses allowPlain where clients need a certificate', async () => {
    const server = await serve([], { root });
    const https = { allowPlain: true, requireClientAuth: true, ca: 'chain.pem' };
    expect(await server.refusal({ port: 0, https })).toMatch(/https\.allowPlain: would let in clients/);
  });

  it('cannot share a port with plain HTTP', async () => {
    const { server, port } = await serveSecurely(true);
    expect(await server.refusal({ port, path: '/plain' })).toMatch(/https/i);
  });
});
