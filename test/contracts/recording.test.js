import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { testContracts } from '../../src/index.js';
import { eventually, runCli, spawnCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';
import { closedPort, notesProvider, provider } from './providers.js';
import { envelope, essence, record, recorder } from './record.js';

test('calls are told apart by method, path, query and, only where needed, body or header', async () => {
  const echo = await provider(({ method, url, text, headers }) => [
    200,
    url === '/log' ? 'ok' : `${method} ${url} ${text} ${headers.accept}`,
  ]);
  const calls = [
    ['/a'],
    ['/a', { method: 'DELETE' }],
    ['/a?x=1'],
    ['/a?x=1&y=2&y=3'],
    ['/a/'],
    ['/find', { json: { q: 1 } }],
    ['/find', { json: { q: 1, more: [] } }],
    ['/find', { method: 'POST' }],
    ['/find', { body: 'q=1', headers: { 'content-type': 'application/x-www-form-urlencoded' } }],
    ['/find', { body: '<q>1</q>' }],
    ['/find', { body: 'plain' }],
    ['/find', { body: Buffer.from([0, 1]) }],
    ['/doc'],
    ['/doc', { headers: { accept: 'text/csv' } }],
    ['/log', { body: 'one' }],
    ['/log', { body: 'two' }],
  ];
  const { live, replay, file } = await record(echo, calls);
  await echo.close();
  const backwards = [];
  for (const [path, request] of calls.toReversed()) backwards.unshift(await replay.call(path, request));
  expect(essence(backwards)).toEqual(essence(live));
  expect(file.mocks.at(-1)).toEqual({
    name: 'post-log',
    method: 'POST',
    path: '/log',
    headers: { 'content-type': null },
    body: 'ok',
  });
  expect((await replay.call('/a?x=2')).status).toBe(404);
  expect((await replay.call('/find', { body: '{ "more": [], "q": 1 }' })).text).toBe(live[6].text);
});

test('repeats with different answers become a sequence that stays on its last', async () => {
  const states = ['queued', 'queued', 'running', 'done', 'done'];
  const job = await provider(() => [200, { state: states.shift() }]);
  const { live, again, replay, file } = await record(job, Array(5).fill(['/job']));
  expect(file.mocks).toMatchObject([{ responses: { length: 4 } }]);
  expect(essence(await again())).toEqual(essence(live));
  expect((await replay.call('/job')).json.state).toBe('done');
});

test.each(['native', 'contracts'])('what looks like a pattern stays literal in %s', async (format) => {
  const echo = await provider(({ url, text }) => [
    200,
    `{{ request.url }} {{{ ${url} ${text}`,
    { 'x-t': '{{ now }}' },
  ]);
  const calls = [
    ['/:id'],
    ['/files/*'],
    ['/a%2Fb/%7B%7Bx%7D%7D/%E0%A4'],
    ['/q?v=*&w={{x}}'],
    ['/j', { json: { v: '*', not: '{{ x }}' } }],
    ['/j', { json: { oneOf: [1] } }],
    ['/x', { body: '<a>*</a>' }],
    ['/x', { body: '<a>b</a>' }],
  ];
  const { live, again, replay, out } = await record(echo, calls, { format, compare: 'exact' });
  expect((await again()).map(({ text }) => text)).toEqual(live.map(({ text }) => text));
  const others = [
    ['/7'],
    ['/files/a'],
    ['/q?v=1&w={{x}}'],
    ['/j', { json: { v: 'a', not: '{{ x }}' } }],
    ['/j', { json: 1 }],
    ['/x', { body: '<a>c</a>' }],
  ];
  for (const [path, request] of others) expect((await replay.call(path, request)).status).toBe(404);
  expect(format === 'native' || (await testContracts(out)).length === calls.length).toBe(true);
});

test.each(['out.yaml', 'out.json'])('every body comes back byte for byte from %s', async (out) => {
  const json = { 'content-type': 'application/json' };
  const answers = [
    [200, '{"id":12345678901234567890123,"price":1.10,"e":1E5,"no":"no"}', json],
    [200, '{ "b": "\\u00e9", "2": 1, "1": 2 }\n', json],
    [200, '"text"', json],
    [500, '{"cut', json],
    [200, Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), { 'content-type': 'image/png' }],
    [200, Buffer.from('caf\xe9', 'latin1'), { 'content-type': 'text/plain; charset=iso-8859-1' }],
    [200, '\ufeff<a/>\r\n ', { 'content-type': 'text/xml' }],
    [302, '', { location: '/next' }],
    [204],
  ];
  const source = await provider(({ url }) => answers[url.slice(1)]);
  const { live, again, text } = await record(
    source,
    answers.map((_, at) => [`/${at}`]),
    { out },
  );
  expect(essence(await again())).toEqual(essence(live));
  expect(text).toMatch(/price"?: 1\.10/);
  expect(text).toContain('café');
});

test('compressed replies are stored decoded, and no coding is asked for that could not be', async () => {
  const packers = { gzip: gzipSync, br: brotliCompressSync };
  const source = await provider(({ url }) => [
    200,
    packers[url.slice(1)]('plain words'),
    { 'content-encoding': url.slice(1) },
  ]);
  const headers = { 'accept-encoding': 'zstd, gzip, br' };
  const { live, again, file } = await record(source, [
    ['/gzip', { headers }],
    ['/br', { headers }],
  ]);
  expect(live[0].bytes).toEqual(gzipSync('plain words'));
  expect(file.mocks.map(({ body }) => body)).toEqual(['plain words', 'plain words']);
  expect((await again()).map(({ text, headers }) => [text, headers['content-encoding']])).toEqual(
    Array(2).fill(['plain words', undefined]),
  );
  expect(source.calls[0].headers['accept-encoding']).toBe('gzip, br');
});

test('a body that cannot be decompressed is not stored, since it could not be masked', async () => {
  const source = await provider(() => [200, gzipSync('x'.repeat(2000)), { 'content-encoding': 'gzip' }]);
  const { status } = await record(source, [['/']], {}, { limits: { bodyBytes: 1000 } });
  expect(status).toMatchObject({ written: 0, warnings: [expect.stringContaining('cannot be decompressed')] });
});

test("the journal's limits and a reset do not touch a recording", async () => {
  const large = 'x'.repeat(50_000);
  const source = await provider(({ url }) => [200, url + large]);
  const { client } = await recorder({ limits: { journalEntries: 1, journalBytes: 100 } });
  const { url, port, out } = await client.startRecording({ target: source.url, out: 'out.yaml' });
  await Promise.all(Array.from({ length: 20 }, (_, at) => send(`${url}/${at}`)));
  await client.reset();
  expect(await client.stopRecording(port)).toMatchObject({ calls: 20, written: 20, skipped: 0 });
  expect((await (await serve([], { files: [out] })).call('/7')).text).toBe(`/7${large}`);
});

test('a call that failed, was cut short or is too large is reported, and is not replayed', async () => {
  const source = await provider(({ url }, outgoing) =>
    url === '/large' ? [200, 'x'.repeat(2000)] : void outgoing.write('part', () => outgoing.destroy()),
  );
  const calls = (base) => Promise.allSettled(['/large', '/cut'].map((path) => send(base + path)));
  const { status, file } = await record(source, calls, {}, { limits: { bodyBytes: 1000 } });
  expect([status.skipped, file.mocks]).toEqual([2, []]);
  expect(status.warnings.join()).toContain('--max-body-size');
  const closed = await record({ url: await closedPort() }, [['/a?token=hush-hush-1']]);
  expect(closed.live[0].status).toBe(502);
  expect(closed.status.warnings).toEqual([expect.stringContaining('ECONNREFUSED')]);
  expect(closed.status.warnings[0]).not.toContain('hush');
});

const security = (nonce) =>
  `<w:Security xmlns:w="urn:w"><w:UsernameToken><w:Password Type="t">HUSH&amp;1</w:Password><w:Nonce>${nonce}</w:Nonce></w:UsernameToken></w:Security>`;
const multipart = (boundary, user) => ({
  headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
  body: `--${boundary}\r\nContent-Disposition: form-data; name="user"\r\n\r\n${user}\r\n--${boundary}\r\nContent-Disposition: form-data; name="password"\r\n\r\nHUSH\r\n--${boundary}--\r\n`,
});
const withCredentials = (fresh) =>
  ['ada', 'bob'].flatMap((user) => [
    [
      `/q?user=${user}&api_key=HUSH${fresh}`,
      { headers: { authorization: 'Bearer HUSH-2222', cookie: 'sid=HUSH3', 'x-api-key': 'HUSH4' } },
    ],
    ['/json', { json: { user, login: { passWord: `HUSH"${fresh}` }, pin: 987654 } }],
    [
      '/form',
      {
        body: `user=${user}&client_secret=HUSH%26${fresh}`,
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      },
    ],
    [
      '/soap',
      {
        body: envelope(
          `<Get token="HUSH"><user>${user}</user><apiKey><![CDATA[HUSH<]]></apiKey></Get>`,
          security(fresh),
        ),
      },
    ],
    ['/parts', multipart(`b${fresh}`, user)],
  ]);

test.each(['native', 'contracts'])(
  'credentials are masked in %s, and the replay still matches',
  async (format) => {
    const source = await provider(({ url, text, headers }) => [
      200,
      {
        user: /ada|bob/.exec(url + text)[0],
        access_token: 'HUSH-5',
        seen: `as ${headers.authorization}`,
        nextPageToken: 'p2',
        total_tokens: 3,
      },
      { 'set-cookie': 'sid=HUSH6; HttpOnly', location: '/cb#id_token=HUSH7' },
    ]);
    const { text, replay, live } = await record(source, withCredentials(1), { format });
    expect(live[0].json.access_token).toBe('HUSH-5');
    expect(text).not.toMatch(/HUSH|987654/);
    expect(text).toMatch(/nextPageToken: p2\s+total_tokens: 3/);
    const users = [];
    for (const [path, request] of withCredentials(format === 'native' ? 2 : 1).toReversed())
      users.unshift((await replay.call(path, request)).json.user);
    expect(users).toEqual(live.map(({ json }) => json.user));
  },
);

test('a value that only later proves to be a credential is masked where it came before', async () => {
  const source = await provider(() => [200, { id: 'k-1234567890' }]);
  const calls = [['/a'], ['/b/k-1234567890', { headers: { authorization: 'Bearer k-1234567890' } }]];
  const { text, again } = await record(source, calls);
  expect(text).not.toContain('1234567890');
  expect((await again()).map(({ status }) => status)).toEqual([200, 200]);
});

test('names can be added to the masking or kept from it, or it can be off', async () => {
  const source = await provider(() => [200, '{\n  "ssn": "one",\n  "token": "two"\n}\n{"token": "three"}\n']);
  const visible = async (options) =>
    (await record(source, [['/']], options)).text.match(/\b(one|two|three)\b/g);
  expect(await visible({})).toEqual(['one']);
  expect(await visible({ mask: ['SSN'], keep: ['token'] })).toEqual(['two', 'three']);
  expect(await visible({ unmasked: true })).toEqual(['one', 'two', 'three']);
});

test('recorded contracts log in afresh, pass against the provider and their mock, and find drift', async () => {
  const journey = async (base) => {
    const { json } = await send(`${base}/sessions`, { json: { user: 'ada', password: 'correct-h0rse' } });
    const headers = { authorization: `Bearer ${json.token}` };
    await send(`${base}/notes`, { json: { text: 'a' }, headers });
    await send(`${base}/notes/101`, { headers });
  };
  const { out, file, replay } = await record(await notesProvider(), journey, { format: 'contracts' });
  expect(file.contracts[0]).toMatchObject({
    request: { body: { password: '{{ env.PASSWORD }}' } },
    capture: { token: 'json.token' },
  });
  vi.stubEnv('PASSWORD', 'correct-h0rse');
  expect(await testContracts(out, { target: (await notesProvider()).url })).toHaveLength(3);
  expect(await testContracts(out, { target: replay.url })).toHaveLength(3);
  const drifted = await notesProvider((note) => ({ ...note, id: String(note.id) }));
  await expect(testContracts(out, { target: drifted.url })).rejects.toThrow(
    /json \$\.id +a value of type number +"101"/,
  );
  vi.unstubAllEnvs();
});

test('the file stays in the root, and takes the place of nothing silently', async () => {
  const { root, client } = await recorder();
  const { url: target } = await provider(() => [200]);
  const outside = folderWith();
  symlinkSync(outside, join(root, 'link'));
  symlinkSync(join(outside, 'new.yaml'), join(root, 'dangling.yaml'));
  writeFileSync(join(root, 'old.yaml'), 'precious');
  const start = (out, more) => client.startRecording({ target, out, ...more });
  for (const out of ['../a.yaml', join(outside, 'a.yaml'), 'link/deep/a.yaml'])
    await expect(start(out)).rejects.toThrow('outside the root folder');
  await expect(start('dangling.yaml', { overwrite: true })).rejects.toThrow('not a plain file');
  await expect(start('a.js')).rejects.toThrow('must end in .yaml');
  await expect(start('a.yaml', { target: 'nowhere' })).rejects.toThrow(/^target: /);
  await expect(start('old.yaml')).rejects.toMatchObject({ status: 409 });
  expect([readdirSync(outside), existsSync(join(root, 'a.yaml'))]).toEqual([[], false]);

  const { url, port } = await start('old.yaml', { overwrite: true });
  await expect(start('old.yaml', { overwrite: true })).rejects.toThrow('another recording');
  await expect(start('b.yaml', { port })).rejects.toThrow('cannot listen');
  writeFileSync(join(root, 'old.yaml'), 'edited meanwhile');
  await send(url);
  expect(await client.listRecordings()).toMatchObject([{ port, calls: 1 }]);
  expect((await client.stopRecording(port)).warnings).toHaveLength(2);
  expect([1, 2].map((count) => readFileSync(join(root, `old.yaml.${count}.bak`), 'utf8'))).toEqual([
    'precious',
    'edited meanwhile',
  ]);
  await expect(client.stopRecording(port)).rejects.toMatchObject({ status: 404 });
});

test('a server that stops ends its recordings', async () => {
  const { server, client } = await recorder();
  const { url, out } = await client.startRecording({
    target: (await provider(() => [200, 'hi'])).url,
    out: 'a.yaml',
  });
  await send(url);
  await server.close();
  await expect(send(url)).rejects.toThrow('ECONNREFUSED');
  await eventually(() => expect(readFileSync(out, 'utf8')).toContain('body: hi'));
});

async function recordCli(target) {
  const cwd = folderWith();
  const cli = spawnCli(['record', '--target', target, '--out', 'out.yaml', '--port', '0'], { cwd });
  await eventually(() => expect(cli.stdout).toContain('Call http'));
  return { cli, cwd, url: /Call (\S+)/.exec(cli.stdout)[1] };
}

test('an interrupt lets the call under way finish, and leaves a file with every call', async () => {
  const source = await provider(async ({ url }) => {
    if (url === '/slow') await interrupt();
    return [200, url];
  });
  const { cli, cwd, url } = await recordCli(source.url);
  const interrupt = () => (cli.child.kill('SIGINT'), new Promise((resolve) => setTimeout(resolve, 100)));
  await send(`${url}/quick`);
  expect((await send(`${url}/slow`)).text).toBe('/slow');
  expect(await cli.exited).toBe(0);
  expect(cli.stdout).toContain('out.yaml has 2 mocks from 2 calls');
  const second = await runCli(['record', '--target', source.url, '--out', 'out.yaml', '--port', '0'], {
    cwd,
  });
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('already exists') });
  expect((await runCli(['check', 'out.yaml'], { cwd })).stdout).toContain('2 mocks, no faults');
});

test('a kill in the midst of calls leaves a whole file', async () => {
  const { cli, cwd, url } = await recordCli((await provider(() => [200, 'x'.repeat(20_000)])).url);
  await send(`${url}/first`);
  await eventually(() => expect(readFileSync(join(cwd, 'out.yaml'), 'utf8')).toContain('/first'));
  const calls = Array.from({ length: 40 }, (_, at) => send(`${url}/${at}`).catch(() => undefined));
  await calls[20];
  await cli.stop('SIGKILL');
  expect((await runCli(['check', 'out.yaml'], { cwd })).stdout).toMatch(/[1-9]\d* mocks?, no faults/);
});
