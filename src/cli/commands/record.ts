import { resolve } from 'node:path';
import { displayPath } from '../../config/display-path.js';
import { Recording } from '../../recording/recording.js';
import { Refusal } from '../../base/errors.js';
import { createEngine } from '../../server/create-engine.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../../server/server-options.js';
import { counted } from '../counted.js';
import { firstSignal } from '../first-signal.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

export async function run(invocation: Invocation): Promise<number> {
  const { flags, log } = invocation;
  const { target = '', out = '', port = DEFAULT_PORT, host = DEFAULT_HOST, format } = flags;
  if (format === 'mmock')
    throw new Refusal('invalid', '--format: a recording is written as native or contracts');
  const signalled = firstSignal();
  const { engine } = createEngine(toServerOptions(invocation));
  try {
    const recording = await Recording.start(
      engine,
      { ...flags, target, out: resolve(out), port, format },
      { host },
    );
    const { url, target: shownTarget } = recording.status;
    const file = displayPath(resolve(out));
    log.info(`Recording ${shownTarget} to ${file}. Call ${url} in its place, and stop with Ctrl-C`, { url });
    log.flush();
    await signalled;
    const { calls, skipped, written } = await recording.stop();
    const made = counted(written, format === 'contracts' ? 'contract' : 'mock');
    log.info(
      `${file} has ${made} from ${counted(calls, 'call')}${skipped > 0 ? `; ${skipped} more could not be recorded` : ''}`,
    );
    return 0;
  } finally {
    await engine.close();
  }
}
