import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runCli, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const FAULTY = {
  'a.yaml':
    'mocks:\n  - name: one\n    statusCod: 1\n    response: |\n      req => {\n        return 1 +;\n      }\n',
  'b.yaml': 'mocks:\n  - response: req => ({ id: 1 })\n',
  'c.json': '{"mocks": [\n  {"name": "two", "bodyFile": "missing.txt"}\n]}',
};

test.each([[['check', '.']], [['.', '--control-port', '0', '--port', '0']]])(
  '%j reports the faults of all files at once, and exits 1',
  async (args) => {
    const { code, stderr } = await runCli(args, { cwd: folderWith(FAULTY) });
    expect(stderr.trimEnd().split('\n').sort()).toEqual([
      'error: a.yaml:3:5: mock "one": statusCod: unknown key; did you mean "statusCode"?',
      expect.stringMatching(/^error: a.yaml:6:19: mock "one": response: /),
      expect.stringMatching(/^error: b.yaml:2:5: .*block scalar/),
      expect.stringMatching(/^error: c.json:2:19: mock "two": bodyFile: .*missing.txt does not exist/),
    ]);
    expect(code).toBe(1);
  },
);

test('check does not listen, so a taken port is no fault, though it stops a server', async () => {
  const holder = createServer();
  await new Promise((resolve) => holder.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => holder.close());
  const { port } = holder.address();
  const cwd = folderWith({ 'm.yaml': `mocks:\n  - port: ${port}\n    response: () => 1\n` });
  expect(await runCli(['check', 'm.yaml'], { cwd })).toEqual({
    code: 0,
    stdout: '1 mock, no faults\n',
    stderr: '',
  });
  await expect(serveCli(['m.yaml'], { cwd })).rejects.toThrow(
    new RegExp(`with 1:\nerror: m.yaml:2:5: .*${port}`),
  );
});

describe('convert', () => {
  const files = {
    'old/m.json': '[{"method": "get", "path": "/a", "bodyFile": "a.txt"}]',
    'old/a.txt': 'hello',
  };

  test('prints tidy native YAML, with paths from the working folder', async () => {
    const { code, stdout } = await runCli(['convert', 'old/m.json'], { cwd: folderWith(files) });
    expect(stdout).toContain('mocks:\n  - method: GET\n    path: /a\n    bodyFile: old/a.txt\n');
    expect(code).toBe(0);
  });

  test('--out writes a file that serves from where it is, and never overwrites one', async () => {
    const cwd = folderWith(files);
    const args = ['convert', 'old', '--out', 'new/m.yaml'];
    expect((await runCli(args, { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, 'new/m.yaml'), 'utf8')).toContain('bodyFile: ../old/a.txt');
    const { url } = await serveCli(['new'], { cwd });
    expect(await (await fetch(`${url}/a`)).text()).toBe('hello');
    expect(await runCli(args, { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already exists'),
    });
  });

  test('prints nothing when a file has a fault', async () => {
    expect(await runCli(['convert', 'a.yaml'], { cwd: folderWith(FAULTY) })).toMatchObject({
      code: 1,
      stdout: '',
    });
  });
});

test('--help, --version and bad usage', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await runCli(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  expect((await runCli(['--help'])).stdout).toMatch(/mockwright check [^]*--control-port PORT .*9999/);
  expect(await runCli(['--wach'])).toEqual({
    code: 2,
    stdout: '',
    stderr: 'error: --wach: unknown flag; did you mean --watch?\n',
  });
});
