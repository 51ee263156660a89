import { renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../src/index.js';
import { generatedCertificate } from '../../../src/server/tls/generated-certificate.js';
import { freePort } from '../../bench/process.js';
import { eventually, runCli, serveCli } from '../../support/cli.js';
import { folderWith, send } from '../../support/server.js';
import { expectHealth, startCluster, startReplica, testRedis, textsOf } from './replicas.js';

const fileOf = (...mocks) => JSON.stringify({ version: 1, mocks });
const usesLeftOn = async (replica) =>
  (await replica.get('/api/status')).mocks.map(({ name, usesLeft }) => `${name} ${usesLeft}`);

describe('mock files', () => {
  const [kept, changed, dropped] = ['/kept', '/changed', '/dropped'].map((path) => ({
    path,
    maxUses: 5,
    body: 'old',
  }));
  const fromFile = { path: '/file', maxUses: 5, bodyFile: 'body.txt' };

  test('the same files make no duplicates and refill nothing, and a changed file wins', async () => {
    const cwd = folderWith({ 'm.json': fileOf(kept, changed, dropped, fromFile), 'body.txt': 'old' });
    const { replicas, join } = await startCluster({ cwd, args: ['m.json'] });
    for (const path of ['/kept', '/changed', '/file']) await textsOf(replicas, path);
    await replicas[0].add({ name: 'api', path: '/api' });
    await replicas[2].stop();
    const restarted = await join(3);
    expect(await usesLeftOn(restarted)).toEqual(['kept 2', 'changed 2', 'dropped 5', 'file 2', 'api null']);

    writeFileSync(joinPath(cwd, 'm.json'), fileOf({ ...changed, body: 'new' }, kept, fromFile));
    writeFileSync(joinPath(cwd, 'body.txt'), 'new');
    await join(4);
    expect(await usesLeftOn(replicas[0])).toEqual(['changed 5', 'kept 2', 'file 5', 'api null']);
    expect([...(await textsOf([restarted], '/changed')), ...(await textsOf([replicas[1]], '/file'))]).toEqual(
      ['new', 'new'],
    );
  });

  test('modules, packages, uploads and references reach other replicas, and any of them resets to the files', async () => {
    const cwd = folderWith({
      'm.json': fileOf({
        path: '/module',
        response: './a.ts#answer',
        vars: { id: { env: 'UNSET', default: 'a' } },
      }),
      'a.ts': `import shout from 'shout'; export const answer = (req, { vars }) => shout(vars.id);`,
      'store/package.json': '{}',
      'store/index.js': 'module.exports = (text) => text.toUpperCase();',
      'node_modules/keep': '',
    });
    symlinkSync('../store', joinPath(cwd, 'node_modules/shout'));
    const { replicas } = await startCluster({ count: 2, cwd, args: ['m.json'] });
    const [first, second] = replicas.map(
      ({ controlUrl }) =>
        (path, options) =>
          send(controlUrl + path, options),
    );
    for (const name of ['one', 'two'])
      await first('/api/mocks', {
        json: { mocks: [{ path: `/${name}`, bodyFile: 'a.txt' }], files: { 'a.txt': name } },
      });
    expect(await textsOf(replicas, '/module')).toEqual(['A', 'A']);
    expect([await textsOf(replicas, '/one'), await textsOf(replicas, '/two')]).toEqual([
      ['one', 'one'],
      ['two', 'two'],
    ]);
    for (const path of ['/api/configuration', '/api/configuration?portable=true'])
      expect((await second(path)).text).toBe((await first(path)).text);

    await first('/api/mocks/module', { method: 'DELETE' });
    await second('/api/reset', { json: { to: 'files' } });
    expect((await first('/api/mocks')).json).toMatchObject([
      { name: 'module', vars: { id: { env: 'UNSET' } } },
    ]);
    expect(await textsOf(replicas, '/module')).toEqual(['A', 'A']);
  });

  test('a replica that starts does not undo what the API did to the mocks of files', async () => {
    const cwd = folderWith({ 'm.json': fileOf(kept, changed, dropped) });
    const { replicas, join } = await startCluster({ count: 1, cwd, args: ['m.json'] });
    await replicas[0].edit('changed', { path: '/changed', maxUses: 9 });
    await replicas[0].remove('dropped');
    const late = await join(2);
    expect(await usesLeftOn(late)).toEqual(['kept 5', 'changed 9']);
    expect(late.stdout).toContain('edited or removed: changed, dropped');
  });

  test('--watch applies an edit for all', async () => {
    const cwd = folderWith({ 'm.json': fileOf(kept, fromFile), 'body.txt': 'old' });
    const { replicas } = await startCluster({ count: 2, cwd, args: ['m.json', '--watch'] });
    await textsOf(replicas, '/kept');
    writeFileSync(joinPath(cwd, 'next.txt'), 'new');
    renameSync(joinPath(cwd, 'next.txt'), joinPath(cwd, 'body.txt'));
    await eventually(() => {
      const counts = replicas.map(({ stdout }) => /reloaded body.txt: (\d) added/.exec(stdout)?.[1]);
      expect(new Set(counts)).toEqual(new Set(['0', '1']));
    });
    expect(await textsOf(replicas, '/file')).toEqual(['new', 'new']);
    expect(await usesLeftOn(replicas[1])).toEqual(['kept 3', 'file 3']);
  });

  test("a mock's files travel with it, and give no way out of another replica's root", async () => {
    const files = { 'rate.ts': 'export const rate = 7;', 'body.txt': 'carried', 'other.txt': 'private' };
    const cwd = folderWith(files);
    const { redis, replicas, join } = await startCluster({ count: 1, cwd });
    await replicas[0].add([
      { name: 'file', path: '/file', bodyFile: 'body.txt' },
      { path: '/rate', imports: { lib: 'rate.ts' }, response: '() => String(lib.rate)' },
    ]);
    rmSync(joinPath(cwd, 'rate.ts'));
    writeFileSync(joinPath(cwd, 'body.txt'), 'private');
    const other = await join(2, [], { cwd: folderWith() });
    expect((await other.call('/rate')).text).toBe('7');

    const edit = (name) => other.edit('file', { path: '/moved', bodyFile: joinPath(cwd, name) });
    expect((await edit('body.txt')).status).toBe(200);
    expect(await textsOf([...replicas, other], '/moved')).toEqual(['carried', 'carried']);
    expect((await edit('other.txt')).json.detail).toContain('outside the root');
    await other.control('/api/reset', { method: 'POST' });
    expect(await redis.command('hlen', 'mockwright:mocks:files')).toBe(0);
  });

  test('the examples work on a replica that has none of their files', async () => {
    const { replicas, join } = await startCluster({ count: 0 });
    replicas.push(await join(1, ['mocks']), await join(2, [], { cwd: folderWith() }));
    await expectHealth(replicas, { status: 'ok' });
    expect(await replicas[1].get('/api/mocks')).toEqual(await replicas[0].get('/api/mocks'));
  });
});

describe('options', () => {
  const refusal = async (...args) => {
    const { code, stdout, stderr } = await runCli(['--control-port', '0', ...args]);
    expect(code).not.toBe(0);
    return stdout + stderr;
  };

  test('prefixes and databases keep servers apart', async () => {
    const redis = await testRedis();
    const port = await freePort();
    const replicas = await Promise.all([
      startReplica({ url: redis.url, port }, 1),
      startReplica({ url: redis.url, port }, 2, ['--redis-prefix', 'team-b']),
      startReplica({ url: `${redis.url}/3`, port }, 3),
    ]);
    for (const replica of replicas) await replica.add({ name: 'same', maxUses: 1, body: replica.host });
    expect(await textsOf(replicas, '/')).toEqual(replicas.map(({ host }) => host));
    for (const replica of replicas) expect((await replica.get('/api/calls')).total).toBe(1);
    expect((await redis.command('keys', '*')).filter((key) => !/^(mockwright|team-b):/.test(key))).toEqual(
      [],
    );
  });

  test('a newer format is refused, at the start and later', async () => {
    const { redis, replicas } = await startCluster({ count: 1 });
    await redis.command('set', 'mockwright:format', '2');
    const why = 'its data has format 2, and this Mockwright reads format 1; upgrade';
    expect(await refusal('--redis', redis.url)).toContain(why);
    await expectHealth(replicas, { redis: 'down', problems: [expect.stringContaining(why)] });
  });

  test('the password is used, and never shown', async () => {
    const redis = await testRedis({ password: 's3cret/#' });
    const replica = await startReplica({ url: redis.url, port: await freePort() }, 1, [
      '--log-level',
      'debug',
    ]);
    const outputs = [
      await refusal('--redis', redis.url.replace('s3cret', 's3cret-not')),
      await refusal('--redis', decodeURIComponent(redis.url)),
      await refusal('--redis', `${redis.url}/99`),
    ];
    await redis.kill();
    outputs.push(await refusal('--redis', redis.url), replica.stdout + replica.stderr);
    const causes = [
      'WRONGPASS',
      'percent-encode',
      'DB index',
      'ECONNREFUSED',
      `lost Redis at redis://127.0.0.1:${redis.port}`,
    ];
    expect(outputs).toEqual(causes.map((cause) => expect.stringContaining(cause)));
    expect(outputs.join('') + (await replica.control('/health')).text).not.toContain('s3cret');
  });

  test('rediss:// checks the certificate, and HTTPS keys travel with their mock', async () => {
    const { key, cert } = await generatedCertificate();
    const cwd = folderWith({ 'key.pem': key, 'cert.pem': cert });
    const [keyFile, certFile] = ['key.pem', 'cert.pem'].map((name) => joinPath(cwd, name));
    const tlsPort = String(await freePort());
    const tls = ['--tls-port', tlsPort, '--tls-key-file', keyFile, '--tls-cert-file', certFile];
    await testRedis({ args: [...tls, '--tls-auth-clients', 'no'] });
    const shared = { url: `rediss://127.0.0.1:${tlsPort}`, port: await freePort() };
    const env = { NODE_EXTRA_CA_CERTS: certFile };
    const [distrust, a] = await Promise.all([
      refusal('--redis', shared.url),
      startReplica(shared, 2, [], { cwd, env }),
      startReplica(shared, 1, [], { cwd: folderWith(), env }),
    ]);
    expect(distrust).toMatch(/self.signed certificate/);
    await a.add({ https: { key: 'key.pem', cert: 'cert.pem' }, body: 'secure' });
    expect((await send(`https://127.0.0.1:${shared.port}/`, { ca: cert })).text).toBe('secure');
  });

  test('what makes no sense is refused', async () => {
    const { replicas, url, port } = await startCluster({ count: 1 });
    await replicas[0].add({});
    expect(await refusal('--redis', url, '--save', joinPath(folderWith(), 's.yaml'))).toContain(
      '--save cannot be used with --redis',
    );
    expect(await refusal('--redis-prefix', 'a')).toContain('only with --redis');
    expect(await refusal('--redis', url, '--redis-prefix', 'a:b')).toContain('letters, digits');
    for (const given of [port, 0])
      expect(await refusal('--redis', url, '--port', String(given))).toContain('need a --host each');
  });

  test('startServer joins too: on the same free port, and with its mocks only once', async () => {
    const redis = await testRedis();
    const start = async (host) => {
      const server = await startServer({ redis: redis.url, host, mocks: [{ path: '/once', maxUses: 1 }] });
      onTestFinished(server.close);
      return server;
    };
    const [a, b] = await Promise.all([start('127.0.0.1'), start('127.0.0.2')]);
    const status = async ({ url }) => (await send(`${url}/once`)).status;
    expect([b.port, await status(a), await status(b), await status(await start('127.0.0.3'))]).toEqual([
      a.port,
      200,
      404,
      404,
    ]);
    await a.client.reset();
    expect(await status(await start('127.0.0.4'))).toBe(200);
  });

  test('without the flag, nothing of Redis is loaded', async () => {
    const loads = async (...args) => {
      const cli = await serveCli(args, { env: { NODE_DEBUG: 'esm,module' } });
      await cli.stop();
      return cli.stderr.includes('ioredis');
    };
    expect([await loads(), await loads('--redis', (await testRedis()).url)]).toEqual([false, true]);
  });
});
