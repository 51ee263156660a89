import { COMPARISONS } from '../contracts/format/contract-definition.js';
import { COMPAT_NAMES } from '../formats/compat/systems.js';
import { XSD_ENGINES } from '../xml/xsd/xsd-engine.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { LOG_LEVELS } from '../base/log.js';
import { DEFAULT_CONTROL_PORT, DEFAULT_HOST, DEFAULT_PORT } from '../server/server-options.js';
import {
  formatSize,
  httpUrl,
  names,
  nonEmpty,
  oneOf,
  onOrOff,
  port,
  size,
  timeSpan,
  type ValueParser,
  wholeNumber,
} from './flag-values.js';

export interface Flag<T = unknown> {
  /** As typed, without the dashes. It also names the environment variable. */
  name: string;
  /** What the help calls the value. Absent for a switch. */
  value?: string;
  parse: ValueParser<T>;
  help: string;
  /** Only shown; the server applies its own defaults. */
  byDefault?: string | number;
}

function flag<T>(usage: string, parse: ValueParser<T>, help: string, byDefault?: string | number): Flag<T> {
  const [name = '', value] = usage.split(' ');
  return { name, value, parse, help, byDefault };
}

/** Each key is the option of the same name in `ServerOptions`. */
export const SERVER_FLAGS = {
  controlPort: flag('control-port PORT', port, 'control endpoint and dashboard', DEFAULT_CONTROL_PORT),
  port: flag('port PORT', port, 'for mocks that name no port, or for a recording', DEFAULT_PORT),
  host: flag('host ADDRESS', nonEmpty, 'the address of every listener', DEFAULT_HOST),
  token: flag('token SECRET', nonEmpty, 'the control endpoint then needs "Authorization: Bearer SECRET"'),
  root: flag(
    'root DIR',
    nonEmpty,
    'files named over the control endpoint must lie here',
    'the working folder',
  ),
  save: flag('save FILE', nonEmpty, 'load FILE at start if it exists, and keep it current'),
  watch: flag('watch', onOrOff, 'reload when a mock file, or a file that it names, changes'),
  forwardProxy: flag(
    'forward-proxy PORT',
    port,
    'a proxy for HTTP_PROXY and HTTPS_PROXY that reaches the mocks',
  ),
  caDir: flag('ca-dir DIR', nonEmpty, "keeps the server's certificate authority across restarts"),
  compat: flag('compat NAME', oneOf(COMPAT_NAMES), `stand in for ${COMPAT_NAMES.join(', ')}`),
  redis: flag('redis URL', nonEmpty, 'act as one server with the other replicas on this Redis'),
  redisPrefix: flag('redis-prefix NAME', nonEmpty, 'keeps servers that share a Redis apart', 'mockwright'),
  seed: flag('seed NUMBER', wholeNumber(0), 'makes fake data and random choices repeat'),
  xsdEngine: flag('xsd-engine NAME', oneOf(XSD_ENGINES), XSD_ENGINES.join(' or '), XSD_ENGINES[0]),
};

export const LOG_FLAGS = {
  logLevel: flag('log-level LEVEL', oneOf(LOG_LEVELS), LOG_LEVELS.join(', '), 'info'),
  logFormat: flag('log-format FORMAT', oneOf(['text', 'json']), 'text or json', 'text'),
};

const sizeLimit = (name: string, key: keyof Limits, help: string, least?: number): Flag<number> =>
  flag(`${name} SIZE`, size(least), help, formatSize(DEFAULT_LIMITS[key]));
const timeLimit = (name: string, key: keyof Limits, help: string): Flag<number> =>
  flag(`${name} TIME`, timeSpan, help, `${DEFAULT_LIMITS[key] / 1000}s`);
const countLimit = (name: string, key: keyof Limits, help: string, least: number): Flag<number> =>
  flag(`${name} NUMBER`, wholeNumber(least), help, DEFAULT_LIMITS[key]);

export const LIMIT_FLAGS: Record<keyof Limits, Flag<number>> = {
  bodyBytes: sizeLimit('max-body-size', 'bodyBytes', 'a request body, also after decompression'),
  inFlightBytes: sizeLimit('max-in-flight-size', 'inFlightBytes', 'all request bodies held at once'),
  headerBytes: sizeLimit('max-header-size', 'headerBytes', "a request's headers", 1024),
  depth: countLimit('max-depth', 'depth', 'nesting of an XML or JSON body', 1),
  uploadMs: timeLimit('upload-timeout', 'uploadMs', 'for a client to send one request'),
  scriptMs: timeLimit('script-timeout', 'scriptMs', 'for the scripts of one call'),
  // An isolate cannot start in less.
  scriptMemoryBytes: sizeLimit(
    'max-script-memory',
    'scriptMemoryBytes',
    'memory of a sandbox',
    8 * 1024 * 1024,
  ),
  scriptOutputBytes: sizeLimit('max-script-output', 'scriptOutputBytes', 'what a script returns'),
  stateBytes: sizeLimit('max-state-size', 'stateBytes', "one port's script state, as JSON"),
  journalEntries: countLimit('max-journal-entries', 'journalEntries', 'calls that the journal keeps', 0),
  journalBytes: sizeLimit('max-journal-size', 'journalBytes', 'memory of the journal', 0),
  streams: countLimit('max-streams', 'streams', 'streams and WebSockets that are open at once', 0),
  messageBytes: sizeLimit('max-message-size', 'messageBytes', 'one event, chunk or WebSocket message'),
  tunnels: countLimit('max-tunnels', 'tunnels', 'tunnels that the forward proxy has open at once', 0),
  spaces: countLimit('max-spaces', 'spaces', 'spaces that exist at once', 0),
  spaceIdleMs: timeLimit('space-idle-timeout', 'spaceIdleMs', 'an unused space ends after this'),
};

/** For `test`, `export` and `record`. Each key is the library's option of the same name, where there is one. */
const CONTRACT_FLAGS = {
  target: flag('target URL', httpUrl, 'the real service'),
  hosts: flag('hosts NAMES', names, 'with --forward-proxy: the hosts to record, between commas'),
  targetHost: flag('target-host HOST', nonEmpty, "takes the place of each target's host and port"),
  hostSuffix: flag('host-suffix SUFFIX', nonEmpty, "added to each target's host name, after a dot"),
  webRoot: flag('web-root PATH', nonEmpty, 'goes before every path'),
  https: flag('https', onOrOff, 'call every target over TLS'),
  insecure: flag('insecure', onOrOff, 'accept any TLS certificate'),
  ca: flag('ca FILE', nonEmpty, 'PEM authorities to trust, in place of the usual ones'),
  cert: flag('cert FILE', nonEmpty, 'a PEM client certificate to show'),
  key: flag('key FILE', nonEmpty, 'its private key'),
  keystorePath: flag('keystore-path FILE', nonEmpty, 'a PKCS#12 or JKS file, in place of --cert and --key'),
  keystorePassword: flag('keystore-password SECRET', nonEmpty, "the key store's password"),
  keyPassword: flag('key-password SECRET', nonEmpty, "the private key's password, where it has its own"),
  rewriteLocation: flag(
    'rewrite-location',
    onOrOff,
    "take the target's address out of its redirects and links",
  ),
  rewriteCookies: flag('rewrite-cookies', onOrOff, "take the target's domain and path out of its cookies"),
  timeout: flag('timeout TIME', timeSpan, 'how long to wait for the target'),
  run: flag('run NUMBER', wholeNumber(0), 'the number of the first run, which is {{ run }}', 1),
  runs: flag('runs NUMBER', wholeNumber(1), 'how many times to run (default: 1, or 100 with --bench)'),
  contract: flag('contract NAME', nonEmpty, 'stop after this contract; with --bench, repeat it alone'),
  junit: flag('junit FILE', nonEmpty, 'also write the results as JUnit XML'),
  color: flag('color', onOrOff, 'colour the report, also where it is not on a terminal'),
  bench: flag('bench', onOrOff, 'repeat the contracts, and report latency and errors'),
  duration: flag('duration TIME', timeSpan, 'with --bench: begin no run after this long'),
  concurrency: flag('concurrency NUMBER', wholeNumber(1, 1000), 'with --bench: runs at a time', 1),
  to: flag('to FOLDER', nonEmpty, 'a folder, or the URL of a control endpoint or an mmock console'),
  format: flag(
    'format NAME',
    oneOf(['native', 'mmock', 'contracts']),
    'native; or mmock to export, contracts to record',
    'native',
  ),
  chaos: flag('chaos', onOrOff, 'the mocks answer half their calls with a 5xx'),
  overwrite: flag('overwrite', onOrOff, 'replace files that are in the way'),
  compare: flag(
    'compare MODE',
    oneOf(COMPARISONS),
    `for recorded contracts: ${COMPARISONS.join(', ')}`,
    'shape',
  ),
  mask: flag('mask NAMES', names, 'more headers, parameters and fields to mask, between commas'),
  keep: flag('keep NAMES', names, 'names not to mask, between commas'),
  unmasked: flag('unmasked', onOrOff, 'write credentials and cookies as they are'),
};

export const FLAGS = {
  ...SERVER_FLAGS,
  ...LOG_FLAGS,
  ...LIMIT_FLAGS,
  ...CONTRACT_FLAGS,
  out: flag('out FILE', nonEmpty, 'write this new file'),
};

export type FlagKey = keyof typeof FLAGS;
export type FlagValues = { [Key in FlagKey]?: ReturnType<(typeof FLAGS)[Key]['parse']> };

export const keysOf = <T extends object>(table: T): (keyof T)[] => Object.keys(table) as (keyof T)[];

export const variableOf = ({ name }: Flag): string => `MOCKWRIGHT_${name.toUpperCase().replaceAll('-', '_')}`;
