import { resolve } from 'node:path';
import { displayPath } from '../../config/display-path.js';
import { Recording } from '../../recording/recording.js';
import { Refusal } from '../../base/errors.js';
import { createEngine } from '../../server/create-engine.js';
import { ForwardProxy } from '../../server/forward-proxy/forward-proxy.js';
import { mockHandlers } from '../../server/mock-handlers.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../../server/server-options.js';
import { counted } from '../counted.js';
import { firstSignal } from '../first-signal.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

export async function run(invocation: Invocation): Promise<number> {
  const { flags, log } = invocation;
  const { target, hosts, out = '', port = DEFAULT_PORT, host = DEFAULT_HOST, format } = flags;
  if (format === 'mmock')
    throw new Refusal('invalid', '--format: a recording is written as native or contracts');
  if (target === undefined && !hosts)
    throw new Refusal('invalid', 'record needs --target URL, or --forward-proxy PORT with --hosts NAMES');
  if (flags.forwardProxy !== undefined && !hosts)
    throw new Refusal('invalid', '--forward-proxy records only the hosts that you list; add --hosts NAMES');
  const signalled = firstSignal();
  const { engine, listeners } = createEngine(toServerOptions(invocation));
  const stopping = new AbortController();
  try {
    if (flags.caDir !== undefined) await listeners.authority.certificate();
    const mockHandler = mockHandlers(engine, stopping.signal);
    const forwardProxy =
      flags.forwardProxy === undefined
        ? undefined
        : await ForwardProxy.open(flags.forwardProxy, host, { engine, listeners, mockHandler });
    const recording = await Recording.start(
      engine,
      { ...flags, target, out: resolve(out), port: hosts ? flags.port : port, format },
      { host, forwardProxy },
    );
    const { url, target: shownTarget } = recording.status;
    const file = displayPath(resolve(out));
    const use = hosts ? `Use ${url} as the proxy` : `Call ${url} in its place`;
    if (hosts && flags.caDir === undefined)
      log.info('For HTTPS, add --ca-dir DIR and have the client trust DIR/ca.pem');
    log.info(`Recording ${shownTarget} to ${file}. ${use}, and stop with Ctrl-C`, { url });
    log.flush();
    await signalled;
    const { calls, skipped, written } = await recording.stop();
    const made = counted(written, format === 'contracts' ? 'contract' : 'mock');
    log.info(
      `${file} has ${made} from ${counted(calls, 'call')}${skipped > 0 ? `; ${skipped} more could not be recorded` : ''}`,
    );
    return 0;
  } finally {
    stopping.abort();
    await listeners.drain(0);
    listeners.cutConnections();
    await engine.close();
  }
}
