import type { CompatSetting } from '../compat/compat-settings.js';

const valued = (flag: string, help: string): CompatSetting => ({ flags: [flag], help });
const switched = (flag: string, help: string): CompatSetting => ({ flags: [flag], isSwitch: true, help });

const camelCase = (flag: string): string =>
  flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
const idle = (kind: typeof valued, flags: string): Record<string, CompatSetting> =>
  Object.fromEntries(flags.split(/\s+/).map((flag) => [camelCase(flag), kind(flag, 'Has no effect')]));

/** Flags that change what calls get, and that we cannot honour: each with what to do in its place. */
export const REFUSED = {
  extensions: [valued('extensions', 'not supported'), 'write native mocks with scripts in their place'],
  recordMappings: [
    switched('record-mappings', 'not supported'),
    'use /__admin/recordings, or mockwright record',
  ],
  matchHeaders: [valued('match-headers', 'not supported'), 'use captureHeaders of /__admin/recordings/start'],
  enableBrowserProxying: [
    switched('enable-browser-proxying', 'not supported'),
    'point the client at the mock port',
  ],
  proxyVia: [valued('proxy-via', 'not supported'), 'let the server reach its targets directly'],
  allowProxyTargets: [valued('allow-proxy-targets', 'not supported'), 'limit them with a firewall'],
  denyProxyTargets: [valued('deny-proxy-targets', 'not supported'), 'limit them with a firewall'],
  disableHttp: [switched('disable-http', 'not supported'), 'leave it out, and use the HTTPS port'],
  loadResourcesFromClasspath: [valued('load-resources-from-classpath', 'not supported'), 'use --root-dir'],
} satisfies Record<string, [CompatSetting, string]>;

export const SETTINGS: Record<string, CompatSetting> = {
  rootDir: valued('root-dir', 'The folder that holds mappings and __files (.)'),
  bindAddress: valued('bind-address', 'The address of the mocks and of /__admin (127.0.0.1)'),
  httpsPort: valued('https-port', 'Serves the same over HTTPS'),
  httpsKeystore: valued('https-keystore', 'A JKS or PKCS#12 file; without it, a certificate is generated'),
  keystorePassword: valued('keystore-password', 'Of that file (password)'),
  keyManagerPassword: valued('key-manager-password', 'Of the key in it'),
  httpsTruststore: valued('https-truststore', 'The authorities of client certificates'),
  truststorePassword: valued('truststore-password', 'Of that file (password)'),
  httpsRequireClientCert: switched(
    'https-require-client-cert',
    'Refuses clients without a trusted certificate',
  ),
  disableHttp2Plain: switched('disable-http2-plain', 'Refuses clients that begin with HTTP/2'),
  disableHttp2Tls: switched('disable-http2-tls', 'Has no effect: the HTTPS port never offers HTTP/2'),
  globalResponseTemplating: switched('global-response-templating', 'Every response is a template'),
  disableResponseTemplating: switched('disable-response-templating', 'No response is a template'),
  permittedSystemKeys: valued(
    'permitted-system-keys',
    'The variables that systemValue may read (wiremock.*)',
  ),
  enableStubCors: switched('enable-stub-cors', 'Lets web pages call the mocks'),
  proxyAll: valued('proxy-all', 'Forwards the calls that no mapping takes to this URL'),
  preserveHostHeader: switched('preserve-host-header', "Forwards the client's Host header"),
  proxyTimeout: valued('proxy-timeout', 'In milliseconds (300000)'),
  noRequestJournal: switched('no-request-journal', 'Keeps no calls'),
  maxRequestJournalEntries: valued('max-request-journal-entries', 'How many calls are kept'),
  adminApiBasicAuth: valued('admin-api-basic-auth', 'USER:PASSWORD for /__admin'),
  adminApiRequireHttps: switched('admin-api-require-https', 'Serves /__admin only over HTTPS'),
  ...Object.fromEntries(Object.entries(REFUSED).map(([key, [setting]]) => [key, setting])),
  ...idle(
    switched,
    `local-response-templating verbose disable-banner disable-gzip disable-request-logging
      print-all-network-traffic disable-extensions-scanning disable-optimize-xml-factories-loading
      disable-strict-http-headers preserve-user-agent-proxy-header`,
  ),
  ...idle(
    valued,
    `container-threads timeout async-response-enabled async-response-threads use-chunked-encoding
      jetty-acceptor-threads jetty-accept-queue-size jetty-header-buffer-size jetty-header-request-size
      jetty-header-response-size jetty-stop-timeout jetty-idle-timeout max-template-cache-entries filename-template
      keystore-type truststore-type logged-response-body-size-limit max-http-client-connections
      disable-connection-reuse proxy-pass-through supported-proxy-encodings webhook-threadpool-size`,
  ),
};
