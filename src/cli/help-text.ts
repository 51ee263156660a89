import { alignColumns } from './align-columns.js';
import type { Command } from './commands/command.js';
import { COMMANDS, SERVE } from './commands/commands.js';
import { type FlagKey, FLAGS, LIMIT_FLAGS } from './flags.js';

const TOUK_FORM = ['mockwright PORT [FILE]', "TouK's form: control port, then configuration"];

export function helpText(command: Command, compatRows: string[][] = []): string {
  const usages = command === SERVE ? [...COMMANDS.map(usageRow), TOUK_FORM] : [usageRow(command)];
  const limits = command.flags.filter((key) => key in LIMIT_FLAGS);
  const flags = command.flags.filter((key) => !limits.includes(key));
  return [
    'Mockwright: a mock server for HTTP and SOAP\n',
    section('Usage', usages),
    section('Flags', [
      ...flags.map(flagRow),
      ['--help', 'print this text'],
      ['--version', 'print the version'],
    ]),
    ...(limits.length > 0 ? [section('Limits', limits.map(flagRow))] : []),
    ...(compatRows.length > 0 ? [section('Flags and variables of the --compat system', compatRows)] : []),
    'Each flag is also an environment variable: --log-level is MOCKWRIGHT_LOG_LEVEL.\n',
  ].join('\n');
}

const section = (title: string, rows: string[][]): string => `${title}:\n${alignColumns(rows).join('\n')}\n`;

function usageRow(command: Command): string[] {
  return [`mockwright ${command === SERVE ? '' : `${command.name} `}${command.usage}`, command.summary];
}

function flagRow(key: FlagKey): string[] {
  const { name, value = '', help, byDefault } = FLAGS[key];
  return [`--${name} ${value}`, byDefault === undefined ? help : `${help} (default: ${byDefault})`];
}
