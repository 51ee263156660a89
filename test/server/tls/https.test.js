import { describe, expect, it } from 'vitest';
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

  it('cannot share a port with plain HTTP', async () => {
    const { server, port } = await serveSecurely(true);
    expect(await server.refusal({ port, path: '/plain' })).toMatch(/https/i);
  });
});
