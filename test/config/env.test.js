import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';

const fileWith = (mocks) => join(folderWith({ 'm.yaml': `mocks:\n${mocks}` }), 'm.yaml');

test('variables fill in ports, URLs, passwords and vars, and no dump or listing shows their values', async () => {
  const [upstream, free] = [await serve({ body: 'upstream' }), await serve()];
  await free.close();
  const values = {
    T_PORT: String(free.port),
    T_URL: upstream.url,
    T_SECRET: 'hunter2',
    T_LIMIT: '7',
    T_EMPTY: '',
  };
  for (const [name, value] of Object.entries(values)) vi.stubEnv(name, value);
  const file = fileWith(`
    - { name: proxy, port: { env: T_PORT }, proxy: { env: T_URL } }
    - { name: tls, port: 0, https: { keyPassword: { env: T_SECRET } } }
    - name: vars
      callback: [{ url: { env: T_URL } }]
      vars: { key: { env: T_SECRET }, limit: { env: T_LIMIT, default: 3 }, unset: { env: T_UNSET, default: true }, empty: { env: T_EMPTY, default: x } }
      template: true
      body: '{{ vars.key }} {{ vars.limit }} {{ vars.unset }} {{ vars.empty }}'`);
  const save = `${file}.saved`;
  const server = await serve([], { files: [file], save });
  expect((await server.call('/', { port: free.port })).text).toBe('upstream');

  // What the API lists can be sent back, and keeps its references.
  for (const mock of (await server.control('/api/mocks')).json)
    expect((await server.control(`/api/mocks/${mock.name}`, { method: 'PUT', json: mock })).status).toBe(200);
  expect((await server.call('/')).text).toBe('hunter2 7 true x');
  const paths = [
    '/api/configuration',
    '/api/configuration?portable=true',
    '/serverControl/configuration',
    '/api/mocks',
  ];
  const texts = await Promise.all(paths.map(async (path) => (await server.control(path)).text));
  for (const text of [...texts, readFileSync(save, 'utf8')]) {
    expect(text).not.toMatch(new RegExp(`hunter2|${upstream.url}`));
    expect(text).toContain('T_SECRET');
  }
  expect(JSON.parse(texts[0]).mocks[0].port).toEqual({ env: 'T_PORT' });

  vi.stubEnv('T_SECRET', 'changed');
  const restarted = await server.restart('touk');
  expect((await restarted.call('/')).text).toBe('changed 7 true x');
  const elsewhere = { name: 'vars', vars: { other: { env: 'T_SECRET' } } };
  for (const mock of [elsewhere, { port: { env: 'T_PORT' } }])
    expect(await restarted.refusal(mock)).toContain('works only in mock files on the command line');
});

test.each([
  ['port: { env: T_UNSET }', /m.yaml:2:\d+: .*port: the environment variable T_UNSET is not set/],
  ['port: { env: T_WORD }', /port: .*\(it comes from T_WORD\)/],
  ['vars: { a: { env: T_WORD, default: 1 } }', /T_WORD must be a number/],
  ['proxy: { env: [] }', /"env" must be the name/],
  ['port: { env: T_UNSET, default: [] }', /"default" must be text/],
])('%s is refused', async (field, message) => {
  vi.stubEnv('T_WORD', 'word');
  await expect(serve([], { files: [fileWith(`  - ${field}`)] })).rejects.toThrow(message);
});

test('convert keeps a reference whose variable is not set, and files', async () => {
  const file = fileWith('  - { port: { env: T_UNSET }, bodyFile: a.txt }\nfiles: { a.txt: text }');
  const { code, stdout } = await runCli(['convert', 'm.yaml'], { cwd: join(file, '..') });
  expect(code).toBe(0);
  expect(stdout).toMatch(/port:\s+env: T_UNSET\s+bodyFile: a.txt\s+files:\s+a.txt: text/);
});
