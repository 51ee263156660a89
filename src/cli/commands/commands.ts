import { keysOf, LIMIT_FLAGS, LOG_FLAGS, SERVER_FLAGS } from '../flags.js';
import type { Command } from './command.js';

const TLS_FLAGS = [
  'insecure',
  'ca',
  'cert',
  'key',
  'keystorePath',
  'keystorePassword',
  'keyPassword',
] as const;
const TARGET_FLAGS = [...TLS_FLAGS, 'rewriteLocation', 'rewriteCookies', 'timeout'] as const;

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
    flags: ['out', 'root', 'compat', 'mask', 'keep', 'unmasked', ...keysOf(LOG_FLAGS)],
    load: () => import('./convert.js'),
  },
  {
    name: 'types',
    usage: 'FILE|FOLDER',
    summary: 'print TypeScript declarations for the handlers of a service',
    needsFiles: true,
    flags: ['out', ...keysOf(LOG_FLAGS)],
    load: () => import('./types.js'),
  },
  {
    name: 'test',
    usage: 'FILE|FOLDER ...',
    summary: 'run contracts against a provider; exit 1 if one fails',
    needsFiles: true,
    flags: [
      ...(['target', 'targetHost', 'hostSuffix', 'webRoot', 'https', ...TARGET_FLAGS] as const),
      ...(['run', 'runs', 'contract', 'junit', 'color', 'bench', 'duration', 'concurrency'] as const),
      ...(['xsdEngine', 'bodyBytes', 'depth', 'scriptMs', 'scriptMemoryBytes'] as const),
    ],
    load: () => import('./test.js'),
  },
  {
    name: 'export',
    usage: 'FILE|FOLDER ... --to FOLDER|URL',
    summary: "write contracts' examples as native mocks or mmock definitions",
    needsFiles: true,
    needsFlags: ['to'],
    flags: ['to', 'format', 'chaos', 'overwrite', 'token', ...TLS_FLAGS, ...keysOf(LOG_FLAGS)],
    load: () => import('./export.js'),
  },
  {
    name: 'record',
    usage: '--target URL --out FILE',
    summary: 'forward calls to a real service, and write them as mocks or contracts',
    needsFiles: false,
    needsFlags: ['out'],
    flags: [
      ...(['target', 'out', 'format', 'compare', 'overwrite', 'mask', 'keep', 'unmasked'] as const),
      ...(['forwardProxy', 'hosts', 'caDir', 'tunnels'] as const),
      ...(['port', 'host', ...TARGET_FLAGS, 'bodyBytes', 'headerBytes'] as const),
      ...keysOf(LOG_FLAGS),
    ],
    load: () => import('./record.js'),
  },
];
