import type { ScriptOutput } from '../../sandbox/script-runner.js';
import { compileDelay, timerMs } from '../behaviours/compile-delay.js';
import type { CallScope } from '../call-scope.js';
import { asReplyOption, type Site, within } from '../site.js';
import { streamOutput, type StreamOutput } from './stream-output.js';

/** The `stream` of a script's `reply()`, if it has one. */
export function scriptedStream(output: ScriptOutput, mock: Site, scope: CallScope): StreamOutput | undefined {
  const { stream, repeat } = output.delivery ?? {};
  if (!stream) return undefined;
  const site = { ...mock, field: ['stream'] };
  return asReplyOption(() => {
    const items = stream.map(({ delay = 0, retry, ...item }, at) => ({
      ...item,
      delayMs: compileDelay(delay, within(site, at, 'delay')).value(scope),
      retryMs: retry === undefined ? undefined : timerMs(retry, within(site, at, 'retry')),
    }));
    return streamOutput(items, repeat, site);
  });
}
