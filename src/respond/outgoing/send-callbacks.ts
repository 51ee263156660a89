import type { CallbackOutcome } from '../../model/call.js';
import { spaceBaggage } from '../../http/space-address.js';
import { stringifyJson } from '../../json/json.js';
import { JSON_TYPE } from '../body/content-type.js';
import type { CallbackPlan } from '../delivery/delivery.js';
import { onAbort, sleep } from '../delivery/wait.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutControls } from '../headers/header-text.js';
import { httpUrl } from './compile-outgoing.js';
import { causeOf, hasLooped, lengthHeader, openRequest } from './open-request.js';

export const pending = ({ method, url }: CallbackPlan): CallbackOutcome => ({
  method,
  // The journal is no place for a password.
  url: withoutControls(url.replace(/^([^/]*\/\/)[^/?#]*@/, '$1')),
  state: 'pending',
});

/** Sends each callback after its own delay, and keeps the journal told. */
export function sendCallbacks(plans: readonly CallbackPlan[], exchange: Exchange, addNotes: AddNotes): void {
  let outcomes = plans.map(pending);
  for (const [at, plan] of plans.entries()) {
    void attempt(plan, exchange).then((outcome) => {
      outcomes = outcomes.with(at, outcome);
      addNotes({ callbacks: outcomes });
      const { method, url, error } = outcome;
      if (error)
        exchange.host.log.warn(`mock "${plan.mock}": the callback ${method} ${url} failed: ${error}`);
    });
  }
}

async function attempt(plan: CallbackPlan, exchange: Exchange): Promise<CallbackOutcome> {
  const { stopping } = exchange.host;
  await sleep(plan.delayMs, (wake) => onAbort(stopping, wake));
  const started = performance.now();
  const ended = (outcome: Partial<CallbackOutcome>): CallbackOutcome => ({
    ...pending(plan),
    ...outcome,
    durationMs: Math.round(performance.now() - started),
  });
  try {
    if (stopping.aborted) throw new Error('the server is stopping');
    if (hasLooped(plan, exchange))
      throw new Error("this call came from the mock's own callback, so another would loop");
    return ended({ state: 'done', status: await send(plan, exchange) });
  } catch (error) {
    return ended({ state: 'failed', error: withoutControls(causeOf(error)) });
  }
}

function send(plan: CallbackPlan, exchange: Exchange): Promise<number | undefined> {
  const { method, base64, timeoutMs } = plan;
  const url = httpUrl(plan.url);
  const body =
    base64 === undefined
      ? Buffer.from(stringifyJson(exchange.reported() ?? null))
      : Buffer.from(base64, 'base64');
  const headers = base64 === undefined ? ['content-type', JSON_TYPE] : [];
  // What the callback sets off stays in the caller's space.
  const { space } = exchange.request.data;
  if (space !== undefined) headers.push('baggage', spaceBaggage(space));
  // Callbacks are rare and not safe to repeat, so none risks a kept socket that the target has just closed.
  const outgoing = {
    url,
    path: url.pathname + url.search,
    method,
    headers,
    framing: lengthHeader(method, body.length),
    pooled: false,
  };
  return new Promise((resolve, reject) => {
    const request = openRequest(plan, outgoing, exchange);
    const timer = setTimeout(() => request.destroy(new Error(`timed out after ${timeoutMs} ms`)), timeoutMs);
    const forget = onAbort(exchange.host.stopping, () =>
      request.destroy(new Error('the server is stopping')),
    );
    request.on('response', (response) => resolve(response.resume().statusCode)).on('error', reject);
    request.on('close', () => {
      clearTimeout(timer);
      forget();
      reject(new Error('the connection closed without a response'));
    });
    request.end(body);
  });
}
