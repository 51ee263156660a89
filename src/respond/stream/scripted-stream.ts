import type { ScriptOutput } from '../../sandbox/script-runner.js';
import { compileDelay, timerMs } from '../behaviours/compile-delay.js';
import type { CallScope } from '../call-scope.js';
import { asReplyOption, type Site, within } from '../site.js';
import { streamOutput, type StreamOutput } from './stream-output.js';

/** A script's output, with the `stream` of its `reply()` as the body. */
export function withScriptedStream(
  output: ScriptOutput,
  mock: Site,
  scope: CallScope,
): ScriptOutput & Partial<StreamOutput> {
  const { stream, repeat } = output.delivery ?? {};
  if (!stream) return output;
  const site = { ...mock, field: ['stream'] };
  return asReplyOption(() => {
    const items = stream.map(({ delay = 0, retry, ...item }, at) => ({
      ...item,
      delayMs: compileDelay(delay, within(site, at, 'delay')).value(scope),
      retryMs: retry === undefined ? undefined : timerMs(retry, within(site, at, 'retry')),
    }));
    return { ...output, ...streamOutput(items, repeat, site) };
  });
}
