import { launch } from '../../server/launch.js';
import { firstSignal } from '../first-signal.js';
import { limitHeapGrowth } from '../limit-heap-growth.js';
import { announce } from '../log/announce.js';
import { CallLog } from '../log/call-log.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

const LAST_WORDS_MS = 1000;

export async function run(invocation: Invocation): Promise<number> {
  const { log } = invocation;
  const signalled = firstSignal();
  const calls = new CallLog(log);
  const onCall = log.shows('error') ? calls.listener : undefined;
  const server = await launch({ ...toServerOptions(invocation), onCall });
  announce(server, log);
  limitHeapGrowth();
  const reason = await Promise.race([signalled, server.stopRequested.then(() => 'asked to stop')]);
  log.info(`${reason}: stopping once the calls under way have finished`);
  await server.close();
  calls.summarise();
  // Output that nobody reads must not keep the process alive.
  setTimeout(() => process.exit(), LAST_WORDS_MS).unref();
  return 0;
}
