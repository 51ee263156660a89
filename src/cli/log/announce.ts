import { localUrl } from '../../base/addresses.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { pathHint } from '../../engine/routing/path-hint.js';
import type { RunningServer } from '../../server/launch.js';
import { alignColumns } from '../align-columns.js';
import { counted } from '../counted.js';
import type { Logger } from './logger.js';
import { printable, shortened } from './printable.js';

const MOST_ROWS = 40;
const WIDEST_CELL = 80;

/** The table of mocks, and then the line that says the server is ready. */
export function announce(
  { engine, host, controlUrl, port, adminUrl, proxyUrl }: RunningServer,
  log: Logger,
): void {
  const mocks = engine.mocks.definitions();
  const ports = [...new Set(mocks.map((mock) => mock.port))];
  if (log.format === 'text' && mocks.length > 0) {
    const rows = mocks.slice(0, MOST_ROWS).map((mock) => rowOf(mock, host));
    for (const line of alignColumns([['MOCK', 'METHOD', 'URL'], ...rows])) log.info(line);
    if (mocks.length > MOST_ROWS) log.info(`  … and ${mocks.length - MOST_ROWS} more`);
  }
  const shownPorts =
    ports.length > 8
      ? counted(ports.length, 'port')
      : `port${ports.length > 1 ? 's' : ''} ${ports.join(', ')}`;
  const serving = mocks.length === 0 ? 'no mocks yet' : `${counted(mocks.length, 'mock')} on ${shownPorts}`;
  if (adminUrl) log.info(`The admin routes of --compat answer at ${adminUrl}, and mocks on port ${port}`);
  if (proxyUrl)
    log.info(`The forward proxy is at ${proxyUrl}. For HTTPS, clients must trust ${controlUrl}/api/ca.pem`);
  log.info(`Mockwright is ready with ${serving}. Control: ${controlUrl}`, {
    controlUrl,
    adminUrl,
    proxyUrl,
    port,
    ports,
    mocks: mocks.length,
  });
  log.flush();
}

function rowOf(
  { name, method = 'any', port, https, websocket, path, mount, match }: StoredMock,
  host: string,
): string[] {
  const origin = localUrl(host, port).replace(/^http/, (websocket ? 'ws' : 'http') + (https ? 's' : ''));
  const start = (path ?? '').replace(/^\/?/, '/');
  const served = path === undefined || mount ? start.replace(/\/?$/, '/*') : start;
  const hint = path === undefined ? pathHint(match) : undefined;
  const url = hint === undefined ? origin + served : `${origin}${hint.startsWith('/') ? '' : ' '}${hint}`;
  return [name, [method].flat().join(','), url].map((cell) => shortened(printable(cell), WIDEST_CELL));
}
