import { dirname, basename, join, resolve } from 'node:path';
import type { HttpsDefinition } from '../../model/https-definition.js';
import type { CompatSettings } from '../compat/compat-settings.js';
import type { CompatStart, CompatSystem } from '../compat/compat-system.js';
import { Mappings } from './admin/mappings.js';
import { adminRoutes } from './admin/routes.js';
import { REFUSED, SETTINGS } from './flags.js';
import { isFolder, rootAbove } from './folder.js';
import { wireMockFormat } from './format.js';
import type { Options } from './options.js';
import { unmatchedReply } from './unmatched.js';

/** WireMock has no limit, and a template of a megabyte takes a second to compile. */
const TEMPLATE_MS = 10_000;
const PROXY_ALL_ID = '00000000-0000-4000-8000-000000000000';

export const system: CompatSystem = {
  settings: SETTINGS,
  setUp(start) {
    const { settings, files, log } = start;
    for (const [key, [, remedy]] of Object.entries(REFUSED))
      if (settings.text(key) !== undefined) throw settings.refusal(key, `is not supported; ${remedy}`);
    const [root, options, httpsPort] = [rootOf(start), optionsOf(settings), settings.port('httpsPort')];
    const proxyBaseUrl = settings.text('proxyAll');
    const standing = proxyBaseUrl ? [{ id: PROXY_ALL_ID, priority: 10, response: { proxyBaseUrl } }] : [];
    const mappings = new Mappings({ root, files, mappings: standing }, options);
    const hasNoJournal = settings.isOn('noRequestJournal') ?? false;
    const journalEntries = settings.wholeNumber('maxRequestJournalEntries') ?? Number.MAX_SAFE_INTEGER;
    return {
      port: 8080,
      host: settings.text('bindAddress'),
      files: [join(root, 'mappings')].filter(isFolder),
      onlyHttp1: settings.isOn('disableHttp2Plain'),
      limits: { journalEntries: hasNoJournal ? 0 : journalEntries, scriptMs: TEMPLATE_MS },
      format: wireMockFormat(options),
      unmatched: (request, misses) => unmatchedReply(request, misses, mappings.filesFolder),
      routes: adminRoutes(mappings, {
        hasNoJournal,
        basicAuth: settings.text('adminApiBasicAuth'),
        requiresHttps: settings.isOn('adminApiRequireHttps'),
      }),
      async started(server) {
        await mappings.start(server);
        if (httpsPort !== undefined)
          log.info(
            `the mocks are also served over HTTPS on port ${await server.alsoListen(httpsPort, httpsOf(settings))}`,
          );
      },
    };
  },
};

/** A file argument that is a WireMock folder, or lies in one, takes the place of `--root-dir`. */
function rootOf({ settings, files, root }: CompatStart): string {
  const named = settings.text('rootDir');
  if (named !== undefined && !isFolder(named))
    throw settings.refusal('rootDir', `${named} is not a folder; check the path`);
  const roots = files
    .map((file) => resolve(file))
    .map((path) => {
      if (basename(path) === 'mappings') return dirname(path);
      return ['mappings', '__files'].some((name) => isFolder(join(path, name))) ? path : rootAbove(path);
    });
  return roots.find(Boolean) ?? resolve(named ?? root);
}

function optionsOf(settings: CompatSettings): Options {
  const usual = settings.isOn('globalResponseTemplating') ? 'global' : undefined;
  return {
    templating: settings.isOn('disableResponseTemplating') ? 'off' : usual,
    cors: settings.isOn('enableStubCors'),
    preserveHost: settings.isOn('preserveHostHeader'),
    proxyTimeoutMs: settings.wholeNumber('proxyTimeout'),
    permittedKeys: settings.text('permittedSystemKeys')?.split(','),
  };
}

function httpsOf(settings: CompatSettings): HttpsDefinition {
  const [keystore, truststore] = [settings.text('httpsKeystore'), settings.text('httpsTruststore')];
  return {
    ...(keystore && {
      keystorePath: resolve(keystore),
      keystorePassword: settings.text('keystorePassword') ?? 'password',
      keyPassword: settings.text('keyManagerPassword'),
    }),
    ...(truststore && {
      truststorePath: resolve(truststore),
      truststorePassword: settings.text('truststorePassword') ?? 'password',
    }),
    requireClientAuth: settings.isOn('httpsRequireClientCert'),
  };
}
