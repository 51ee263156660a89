import { keysOf, LIMIT_FLAGS, LOG_FLAGS, SERVER_FLAGS } from '../flags.js';
import type { Command } from './command.js';

/** Runs when the command line names no other. */
export const SERVE: Command = {
  name: 'serve',
  usage: '[FILE|FOLDER ...]',
  summary: 'serve mocks; the format of each file is detected',
  needsFiles: false,
  flags: [...keysOf(SERVER_FLAGS), ...keysOf(LOG_FLAGS), ...keysOf(LIMIT_FLAGS)],
  load: () => import('./serve.js'),
};

export const COMMANDS: readonly Command[] = [
  SERVE,
  {
    name: 'check',
    usage: 'FILE|FOLDER ...',
    summary: 'validate and compile without listening; exit 1 on any fault',
    needsFiles: true,
    flags: [
      'controlPort',
      'port',
      'root',
      'compat',
      'xsdEngine',
      ...keysOf(LOG_FLAGS),
      ...keysOf(LIMIT_FLAGS),
    ],
    load: () => import('./check.js'),
  },
  {
    name: 'convert',
    usage: 'FILE|FOLDER ...',
    summary: 'print any supported format as native YAML',
    needsFiles: true,
    flags: ['out', 'root', 'compat', ...keysOf(LOG_FLAGS)],
    load: () => import('./convert.js'),
  },
];
