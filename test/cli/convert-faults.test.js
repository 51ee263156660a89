import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

test('convert refuses what check refuses, in the same words', async () => {
  const cwd = folderWith({
    'mmock.yaml': 'request: { method: GET., path: /a }\nresponse: { body: a }\n',
    'native.yaml': `mocks:
      - { name: a, ttl: soon }
      - { name: b, match: { text: { regex: '(' } } }
      - { name: c, template: true, body: '{{ nothing }}' }
      - { name: d, response: 'req => {' }
      - { name: e }
      - { name: e }`,
  });
  const [checked, converted] = await Promise.all(
    ['check', 'convert'].map((name) => runCli([name, '.'], { cwd })),
  );
  expect(checked.stderr).toMatch(/GET\.[^]*soon[^]*regex[^]*nothing[^]*response/);
  expect(converted).toEqual({ code: 1, stdout: '', stderr: checked.stderr });
});

test('convert only warns of a file that is not at hand, and knows no control port', async () => {
  const cwd = folderWith({ 'm.yaml': 'mocks: [{ bodyFile: later.txt }, { port: 9999 }]' });
  expect(await runCli(['convert', 'm.yaml'], { cwd })).toEqual({
    code: 0,
    stdout: expect.stringContaining('bodyFile: later.txt'),
    stderr: expect.stringContaining('later.txt does not exist'),
  });
});
