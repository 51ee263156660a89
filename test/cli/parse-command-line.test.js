import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FLAGS } from '../../src/cli/flags.js';
import { parseCommandLine } from '../../src/cli/parse-command-line.js';

function parse(line, environment = {}) {
  const { command, files, flags, errors } = parseCommandLine(line.split(' '), environment);
  return errors.length > 0 ? errors : [command.name, files, flags];
}

test.each([
  ['a.yaml --watch b --port=0', ['serve', ['a.yaml', 'b'], { watch: true, port: 0 }]],
  ['--log-level WARN check a', ['check', ['a'], { logLevel: 'warn' }]],
  ['9000', ['serve', [], { controlPort: 9000 }]],
  ['9000 c.groovy 10', ['serve', ['c.groovy'], { controlPort: 9000 }]],
  ['--max-body-size 1.5mb --script-timeout 1m30s', ['serve', [], { bodyBytes: 1572864, scriptMs: 90_000 }]],
  ['--token=--odd -- --file', ['serve', ['--file'], { token: '--odd' }]],
])('%s', (line, expected) => {
  expect(parse(line)).toEqual(expected);
});

test('a flag wins over its environment variable, and what Kubernetes injects is ignored', () => {
  const environment = {
    MOCKWRIGHT_CONTROL_PORT: '1',
    MOCKWRIGHT_WATCH: 'true',
    MOCKWRIGHT_SEED: '7',
    MOCKWRIGHT_TOKEN: '',
    MOCKWRIGHT_PORT: 'tcp://mockwright:9999',
  };
  expect(parse('--control-port 2 --watch=false', environment)[2]).toEqual({
    controlPort: 2,
    watch: false,
    seed: 7,
  });
});

test('every mistake is reported at once, with its remedy', () => {
  expect(
    parse('chek --contol-port=1 --save --port 99999 --max-body-size big', { MOCKWRIGHT_WATCH: 'x' }),
  ).toEqual([
    '--contol-port: unknown flag; did you mean --control-port?',
    '--save: needs a value; write --save FILE',
    'MOCKWRIGHT_WATCH: got "x"; write true or false',
    '--max-body-size: got "big"; write a size of at least 1B, such as 512KB or 10MB',
    'chek: is neither a command nor a file; did you mean "mockwright check"?',
  ]);
  expect(parse('check --watch --port 99999')).toEqual([
    '--watch: is not a flag of "check"; see mockwright check --help',
    '--port: got "99999"; write a whole number from 0 to 65535',
    'name at least one file: mockwright check FILE|FOLDER ...',
  ]);
});

test('record needs a target and a file, and takes no others', () => {
  expect(parseCommandLine(['record', 'a.yaml', '--target', 'nowhere'], {}).errors).toEqual([
    expect.stringContaining('write a URL'),
    expect.stringContaining('--out: is required'),
    expect.stringContaining('reads no files'),
  ]);
});

test('the manual has every flag, with its default', () => {
  const rows = ['command-line', 'limits', 'contracts', 'recording'].flatMap((page) =>
    readFileSync(`docs/${page}.md`, 'utf8').split('\n'),
  );
  for (const { name, value, byDefault = '' } of Object.values(FLAGS)) {
    const usage = new RegExp(`^\\| \`--${name}( ${value})?\``);
    expect(rows.find((row) => usage.test(row)) ?? name).toMatch(new RegExp(`\\|.*\\|.*${byDefault}`));
  }
});
