import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import { compileMatch } from '../../match/compile-match.js';
import type { CallbackDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { compileDelay } from '../behaviours/compile-delay.js';
import { compileBody } from '../body/compile-body.js';
import { buildContent } from '../build-content.js';
import type { CallbackPlan } from '../delivery/delivery.js';
import { isToken } from '../headers/header-text.js';
import { derivedPart, matcherCost, NO_CALL, type Part } from '../part.js';
import { eachOf, onlyOneOf, type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { asUrl } from '../template/escapes.js';
import { compileOutgoing, httpUrl } from './compile-outgoing.js';

export const CALLBACK_TIMEOUT_MS = 10_000;

export async function compileCallbacks(
  given: NonNullable<ResponseDefinition['callback']>,
  site: Site,
): Promise<Part<CallbackPlan[]>> {
  const callbacks = await allOrEveryError(
    eachOf(given, site).map(([callback, place]) => compileCallback(callback, place)),
  );
  return derivedPart(callbacks, (scope) => callbacks.flatMap((callback) => callback.value(scope) ?? []));
}

/** Gives no plan for a call that fails `when`. */
async function compileCallback(
  given: string | CallbackDefinition,
  outer: Site,
): Promise<Part<CallbackPlan | undefined>> {
  const definition: CallbackDefinition = typeof given === 'string' ? { url: given, webhook: true } : given;
  const { body, bodyFile, webhook, template = outer.template } = definition;
  const site: Site = { ...outer, soap: false, template, offers: [...(outer.offers ?? []), 'response'] };
  onlyOneOf({ body, bodyFile, webhook: webhook || undefined }, 'give the body', site);
  const method = callbackMethod(definition.method, site);
  const [url, outgoing, source, delay, when] = await allOrEveryError([
    compileUrl(definition.url, typeof given === 'string' ? site : within(site, 'url')),
    compileOutgoing(definition, site, CALLBACK_TIMEOUT_MS),
    compileBody({ body, bodyFile }, site),
    atField(site.field, () => compileDelay(definition.delay ?? 0, within(site, 'delay'))),
    definition.when && compileMatch(definition.when, [...site.field, 'when'], site.context),
  ]);
  return derivedPart([url, outgoing, source, delay, when && matcherCost(when)], (scope) => {
    if (when && !when.test(scope.input.request, scope.input.params)) return undefined;
    const plan = outgoing.value(scope);
    const content = buildContent(plan.headers, source, undefined, scope);
    return {
      ...plan,
      url: url.value(scope),
      method,
      headers: content.lines,
      delayMs: delay.value(scope),
      base64: webhook ? undefined : content.body.toString('base64'),
    };
  });
}

export function callbackMethod(given: string | undefined, { field }: Site): string {
  const method = given?.toUpperCase() ?? 'POST';
  if (isToken(method) && method !== 'CONNECT') return method;
  throw new FieldError([...field, 'method'], `a callback cannot use "${given}"; write a method such as POST`);
}

async function compileUrl(text: string, site: Site): Promise<Part<string>> {
  const url = await compileText(text, site, asUrl);
  if (url.constant) await atField(site.field, () => httpUrl(url.value(NO_CALL)));
  else if (!/^(https?:\/\/|\{\{)/i.test(text))
    throw new FieldError(site.field, 'must begin with http://, https:// or a placeholder');
  return url;
}
