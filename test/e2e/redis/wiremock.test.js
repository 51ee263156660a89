import { expect, it } from 'vitest';
import { eventually } from '../../support/cli.js';
import { folderWith } from '../../support/server.js';
import { startCluster, textsOf } from './replicas.js';

it("shares WireMock's mappings, their order, its settings and its calls", async () => {
  const mapping = { request: { url: '/a' }, response: { body: 'from a file' } };
  const cwd = folderWith({ 'mappings/a.json': JSON.stringify(mapping) });
  const { replicas } = await startCluster({ count: 2, args: ['--compat', 'wiremock'], cwd });
  const admin = async (at, path, json) =>
    (await replicas[at].call(`/__admin${path}`, json && { method: 'POST', json })).json;

  await admin(0, '/settings', { fixedDelay: 1 });
  for (const [at, body] of ['older', '{{request.method}}'].entries())
    await admin(at, '/mappings', { ...mapping, response: { body, transformers: ['response-template'] } });
  expect(await textsOf(replicas, '/a')).toEqual(['GET', 'GET']);
  expect((await admin(1, '/settings')).settings.fixedDelay).toBe(1);
  await eventually(async () => expect((await admin(0, '/requests/count', { url: '/a' })).count).toBe(2));

  await admin(1, '/reset', {});
  expect(await textsOf(replicas, '/a')).toEqual(['from a file', 'from a file']);
});
