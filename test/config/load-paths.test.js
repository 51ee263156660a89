import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPaths } from '../../src/config/load-paths.js';
import { FORMATS } from '../../src/server/formats.js';
import { formatProblem } from '../../src/base/errors.js';
import { folderWith } from '../support/folder.js';

const mock = (name, more) => JSON.stringify({ mocks: [{ name, ...more }] });

async function load(folder, paths = ['.'], options) {
  const loaded = await loadPaths(
    paths.map((path) => join(folder, path)),
    { formats: FORMATS, ...options },
  );
  const lines = (problems) => problems.map((problem) => formatProblem(problem).slice(folder.length + 1));
  return {
    names: loaded.inputs.map(({ definition }) => definition.name),
    problems: lines(loaded.problems),
    warnings: lines(loaded.warnings),
  };
}

test('a folder is read in name order, each file once, whatever its format', async () => {
  const folder = folderWith({
    'c.YML': mock('c'),
    'a.json': mock('a'),
    'b/deep.groovy': "one {\n  name = 'b'\n  port = 8080\n  path = 'b'\n}\n",
    '.hidden.yaml': mock('hidden'),
    'node_modules/x.yaml': mock('module'),
    'saved.yaml': mock('saved'),
    'notes.txt': 'hello',
  });
  symlinkSync(folder, join(folder, 'b/loop'));
  expect(await load(folder, ['.', 'a.json'], { skip: [join(folder, 'saved.yaml')] })).toEqual({
    names: ['a', 'b', 'c'],
    problems: [],
    warnings: [],
  });
});

test('bodies and schemas are passed over, and other data with a warning', async () => {
  const folder = folderWith({
    'm.yaml': mock('m', { responses: [{ bodyFile: 'a.json' }, { bodyFile: 'broken.json' }] }),
    'a.json': '{"path": "/looks/like/a/mock", "body": "x"}',
    'broken.json': '{',
    'order.json': '{"type": "object", "properties": {}}',
    'user.json': '{"name": "Ann", "description": "a user"}',
  });
  expect(await load(folder)).toEqual({
    names: ['m'],
    problems: [],
    warnings: ['user.json: skipped: found no mocks in it'],
  });
});

test('the faults of all files come at once, a mistyped mock file among them', async () => {
  const folder = folderWith({ 'a.yaml': 'moks:\n  - path: /a', 'b.json': '{"mocks": [', 'c.txt': 'a: 1' });
  expect((await load(folder, ['.', 'c.txt', 'a.yml'])).problems).toEqual([
    'a.yml: no such file or folder; did you mean "a.yaml"?',
    'a.yaml:1:1: moks: unknown key; did you mean "mocks"?',
    expect.stringMatching(/^b.json:1:12: not valid JSON/),
    expect.stringMatching(/^c.txt: found no mocks/),
  ]);
});

test('a comment at the top of a JSON file is an error, not a reason to skip it', async () => {
  const folder = folderWith({ 'a.json': `// note\n${mock('a')}` });
  expect((await load(folder)).problems).toEqual([
    expect.stringMatching(/^a.json:1:1: .*JSON has no comments/),
  ]);
});
