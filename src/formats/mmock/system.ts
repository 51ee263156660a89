import { existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { emptyReply, textReply } from '../compat/admin-replies.js';
import type { AdminRoute } from '../compat/admin-route.js';
import type { CompatSettings } from '../compat/compat-settings.js';
import type { CompatStart, CompatSystem } from '../compat/compat-system.js';
import { ConfigFolder } from './config-folder.js';
import { forgivingFormat } from './forgiving-format.js';
import { mappingRoutes } from './mapping-routes.js';
import { requestRoutes } from './request-routes.js';
import { SCENARIO_ROUTES } from './scenario-routes.js';

const FAVICON: AdminRoute = { path: '/favicon.ico', harmless: true, handle: () => emptyReply(200) };

const PAGES: AdminRoute[] = [
  ...['/', '/mapping', '/about'].map((path) => ({ method: 'GET', path, handle: 'dashboard' as const })),
  {
    method: 'GET',
    path: '/swagger.json',
    handle: () => textReply(501, "not served; see mmock's own copy\n"),
  },
];

export const system: CompatSystem = {
  settings: {
    configPath: { flags: ['config-path'], help: 'The folder of definitions, which is watched (config)' },
    serverIp: { flags: ['server-ip'], help: 'The address of the mocks (127.0.0.1)' },
    serverPort: { flags: ['server-port'], help: 'As --port (8083)' },
    serverTlsPort: { flags: ['server-tls-port'], help: 'Serves the same mocks over HTTPS (8084)' },
    console: { flags: ['console'], isSwitch: true, help: '-console=false turns the admin API off' },
    consoleIp: { flags: ['console-ip'], help: 'The address of the admin API (127.0.0.1)' },
    consolePort: { flags: ['console-port'], help: 'The port of the admin API (8082)' },
    tlsPath: {
      flags: ['tls-path'],
      help: 'The folder of NAME.crt and NAME.key; without them, no HTTPS (tls)',
    },
    tlsKeyPassword: {
      flags: ['tls-key-password'],
      variables: ['MMOCK_TLS_KEY_PASSWORD'],
      help: 'Of that key',
    },
    requestStorageCapacity: { flags: ['request-storage-capacity'], help: 'How many calls are kept (100)' },
    resultsPerPage: { flags: ['results-per-page'], help: 'The size of a page of calls (25)' },
    serverStatistics: {
      flags: ['server-statistics'],
      isSwitch: true,
      help: 'Has no effect: nothing is sent',
    },
  },
  setUp(start) {
    const { settings, log } = start;
    const port = start.port ?? settings.port('serverPort') ?? 8083;
    const portOf = (key: string, usual: number): number => settings.port(key) ?? (port === 0 ? 0 : usual);
    const folder = configFolderOf(start);
    const https = certificateOf(start);
    const hasConsole = settings.isOn('console') ?? true;
    const adminRoutes = [
      ...mappingRoutes(new ConfigFolder(folder, log)),
      ...requestRoutes(settings.wholeNumber('resultsPerPage') ?? 25),
      ...SCENARIO_ROUTES,
      ...PAGES,
    ];
    return {
      port,
      host: settings.text('serverIp'),
      adminHost: settings.text('consoleIp') ?? '127.0.0.1',
      files: folder === undefined ? [] : [folder],
      watch: true,
      limits: { journalEntries: capacityOf(settings) },
      format: forgivingFormat,
      unmatched: () => emptyReply(404),
      routes: hasConsole ? [FAVICON, ...adminRoutes] : [FAVICON],
      adminPort: hasConsole ? portOf('consolePort', 8082) : undefined,
      async started(server) {
        if (!https) return;
        log.info(
          `the mocks are also served over HTTPS on port ${await server.alsoListen(portOf('serverTlsPort', 8084), https)}`,
        );
      },
    };
  },
};

const capacityOf = (settings: CompatSettings): number =>
  (settings.wholeNumber('requestStorageCapacity') ?? 100) || Number.MAX_SAFE_INTEGER;

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function configFolderOf({ settings, files, log }: CompatStart): string | undefined {
  if (files.length > 0) return files.length === 1 ? files.find(isFolder) : undefined;
  const folder = settings.text('configPath') ?? 'config';
  if (isFolder(folder)) return folder;
  if (settings.text('configPath'))
    throw settings.refusal('configPath', `${folder} is not a folder; check the path`);
  log.warn('there is no folder named config, so there are no mocks yet; name one with -config-path');
  return undefined;
}

function certificateOf({ settings, log }: CompatStart): HttpsDefinition | undefined {
  const folder = settings.text('tlsPath') ?? 'tls';
  const certificates = (isFolder(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith('.crt'))
    .sort();
  const pairs = certificates
    .map((name) => ({ cert: resolve(folder, name), key: resolve(folder, name.replace(/crt$/, 'key')) }))
    .filter(({ key }) => existsSync(key));
  const pair = pairs.find(({ cert }) => cert === resolve(folder, 'server.crt')) ?? pairs[0];
  if (pairs.length > 1) log.warn(`${folder} holds several certificates; only ${pair?.cert} is served`);
  if (!pair && settings.text('tlsPath'))
    log.warn(`${folder} holds no NAME.crt beside NAME.key, so there is no HTTPS`);
  return pair && { ...pair, keyPassword: settings.text('tlsKeyPassword') };
}
