import { resolve } from 'node:path';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { emptyReply } from '../compat/admin-replies.js';
import type { CompatStart, CompatSystem } from '../compat/compat-system.js';
import { existingFile } from '../compat/existing-file.js';
import { routesWith } from './routes.js';

const NOT_FOUND = emptyReply(404);

export const system: CompatSystem = {
  settings: {
    ports: {
      flags: ['serverPort'],
      variables: ['MOCKSERVER_SERVER_PORT', 'SERVER_PORT'],
      help: 'one port, or several with commas (default: 1080)',
    },
    file: { variables: ['MOCKSERVER_INITIALIZATION_JSON_PATH'], help: 'a file or glob to load' },
    watch: { variables: ['MOCKSERVER_WATCH_INITIALIZATION_JSON'], help: 'as --watch' },
    logLevel: {
      flags: ['logLevel'],
      variables: ['MOCKSERVER_LOG_LEVEL'],
      means: 'log-level',
      help: 'as --log-level',
    },
    tlsKey: { variables: ['MOCKSERVER_TLS_PRIVATE_KEY_PATH'], help: 'a PEM key to serve TLS with' },
    tlsCert: { variables: ['MOCKSERVER_TLS_X509_CERTIFICATE_PATH'], help: 'its certificate' },
    issuerKey: {
      variables: ['MOCKSERVER_CERTIFICATE_AUTHORITY_PRIVATE_KEY'],
      help: 'a PEM key that signs the generated certificate',
    },
    issuerCert: { variables: ['MOCKSERVER_CERTIFICATE_AUTHORITY_X509_CERTIFICATE'], help: 'its certificate' },
    mutualTls: { variables: ['MOCKSERVER_TLS_MUTUAL_AUTHENTICATION_REQUIRED'], help: 'not supported' },
    proxyRemote: {
      flags: ['proxyRemotePort', 'proxyRemoteHost'],
      variables: ['PROXY_REMOTE_PORT', 'MOCKSERVER_PROXY_REMOTE_PORT'],
      help: 'not supported',
    },
  },
  async setUp(start) {
    const { settings } = start;
    if (settings.text('proxyRemote') !== undefined)
      throw settings.refusal(
        'proxyRemote',
        'is not supported; add an httpForward expectation with a low priority',
      );
    if (settings.isOn('mutualTls'))
      throw settings.refusal('mutualTls', 'is not supported; use native mocks with https.requireClientAuth');
    const [port, ...morePorts] = (settings.text('ports') ?? '1080')
      .split(',')
      .flatMap((text) => settings.port('ports', text) ?? []);
    const otherPorts: number[] = [];
    return {
      port,
      files: await initializationFiles(start),
      watch: settings.isOn('watch'),
      optionalTls: tlsOf(start),
      unmatched: () => NOT_FOUND,
      routes: routesWith(otherPorts),
      async started(server) {
        if (start.port === undefined)
          for (const other of morePorts) otherPorts.push(await server.alsoListen(other));
      },
    };
  },
};

function tlsOf({ settings }: CompatStart): true | HttpsDefinition {
  const [key, cert, issuerKey, issuerCert] = ['tlsKey', 'tlsCert', 'issuerKey', 'issuerCert'].map((name) => {
    const path = settings.text(name);
    return path && resolve(path);
  });
  if (key ?? cert) return { key, cert };
  return issuerKey ? { issuer: { key: issuerKey, cert: issuerCert } } : true;
}

async function initializationFiles(start: CompatStart): Promise<string[]> {
  const pattern = start.settings.text('file') ?? '';
  const found = /[*?{[]/.test(pattern)
    ? await (await import('tinyglobby')).glob(pattern, { absolute: true })
    : [];
  return found.length > 0 ? found.sort() : existingFile(start, 'file');
}
