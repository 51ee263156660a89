import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../base/errors.js';
import { nearestWord } from '../base/nearest-word.js';
import type { Command } from './commands/command.js';
import { COMMANDS, SERVE } from './commands/commands.js';
import { type Flag, FLAGS, type FlagKey, type FlagValues, keysOf, variableOf } from './flags.js';

export interface CommandLine {
  command: Command;
  files: string[];
  flags: FlagValues;
  /** Asked for in place of running the command. */
  show?: 'help' | 'version';
  errors: string[];
}

const SHOWN = new Map<string, CommandLine['show']>([
  ['--help', 'help'],
  ['-h', 'help'],
  ['--version', 'version'],
  ['-v', 'version'],
]);

/** Kubernetes sets MOCKWRIGHT_PORT to such a value in every pod, once a Service is called mockwright. */
const SERVICE_LINK = /^tcp:\/\//;

const keyOf = (name: string): FlagKey | undefined => keysOf(FLAGS).find((key) => FLAGS[key].name === name);

/** A flag wins over its environment variable. */
export function parseCommandLine(args: string[], environment: NodeJS.ProcessEnv): CommandLine {
  const options = Object.fromEntries(
    Object.values(FLAGS).map(({ name, value }) => [name, { type: value ? 'string' : 'boolean' } as const]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const named = COMMANDS.find(({ name }) => name === positionals[0]);
  const command = named ?? SERVE;
  const files = positionals.slice(named ? 1 : 0);
  const errors: string[] = [];
  const given = new Map<FlagKey, { source: string; text: string }>();
  let show: CommandLine['show'] = files[0] === 'help' && !existsSync('help') ? 'help' : undefined;

  for (const key of command.flags) {
    const source = variableOf(FLAGS[key]);
    const text = environment[source];
    if (text && !SERVICE_LINK.test(text)) given.set(key, { source, text });
  }
  if (command === SERVE && isToukForm(files)) {
    given.set('controlPort', { source: 'the control port', text: files.shift() ?? '' });
    // TouK's third argument sizes a thread pool, which we do not have.
    if (files.length === 2 && isToukForm(files.slice(1))) files.pop();
  }
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName: source, name, value, inlineValue } = token;
    const key = keyOf(name);
    if (SHOWN.has(source)) show ??= SHOWN.get(source);
    else if (!key || !command.flags.includes(key)) errors.push(unknownFlag(source, key, command));
    else if (!FLAGS[key].value) given.set(key, { source, text: value ?? 'true' });
    else if (value !== undefined && (inlineValue || !value.startsWith('--')))
      given.set(key, { source, text: value });
    else errors.push(`${source}: needs a value; write ${source} ${FLAGS[key].value}`);
  }

  const flags: Record<string, unknown> = {};
  for (const [key, { source, text }] of given) {
    try {
      flags[key] = (FLAGS[key] as Flag).parse(text);
    } catch (error) {
      errors.push(`${source}: ${messageOf(error)}`);
    }
  }
  if (!named) errors.push(...mistypedCommand(files[0]));
  if (command.needsFiles && files.length === 0) {
    errors.push(`name at least one file: mockwright ${command.name} ${command.usage}`);
  }
  for (const key of command.needsFlags ?? []) {
    if (!given.has(key))
      errors.push(`--${FLAGS[key].name}: is required: mockwright ${command.name} ${command.usage}`);
  }
  if (!command.usage.includes('FILE|') && files.length > 0)
    errors.push(`${files[0]}: "${command.name}" reads no files: mockwright ${command.name} ${command.usage}`);
  return { command, files, flags, show, errors };
}

const isToukForm = ([first = '']: string[]): boolean => /^\d+$/.test(first) && !existsSync(first);

function unknownFlag(typed: string, key: FlagKey | undefined, command: Command): string {
  if (key) return `${typed}: is not a flag of "${command.name}"; see mockwright ${command.name} --help`;
  const nearest = nearestWord(typed.replace(/^-+/, ''), [
    'help',
    'version',
    ...command.flags.map((own) => FLAGS[own].name),
  ]);
  const isGuessable = nearest && typed.startsWith('--');
  return `${typed}: unknown flag; ${isGuessable ? `did you mean --${nearest}?` : 'see mockwright --help'}`;
}

function mistypedCommand(word: string | undefined): string[] {
  if (word === undefined || !/^[a-z]+$/.test(word) || existsSync(word)) return [];
  const nearest = nearestWord(
    word,
    COMMANDS.map(({ name }) => name),
  );
  return nearest ? [`${word}: is neither a command nor a file; did you mean "mockwright ${nearest}"?`] : [];
}
