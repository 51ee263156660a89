import { FieldError, messageOf } from '../base/errors.js';
import type { CallbackOutput, DeliveryOutput, ProxyOutput } from '../sandbox/script-runner.js';
import { compileDelay } from './behaviours/compile-delay.js';
import { typeOfText, withCharset } from './body/content-type.js';
import { buildContent } from './build-content.js';
import type { CallScope } from './call-scope.js';
import type { CallbackPlan, Delivery, ProxyPlan } from './delivery/delivery.js';
import { headerLine, linesOf } from './headers/header-lines.js';
import { callbackMethod, CALLBACK_TIMEOUT_MS } from './outgoing/compile-callbacks.js';
import { httpUrl, timeoutOf } from './outgoing/compile-outgoing.js';
import { forwardedPath, PROXY_TIMEOUT_MS, type ProxyTarget } from './outgoing/compile-proxy.js';
import { CONSTANT } from './part.js';
import { asReplyOption, onlyOneOf, type Site, within } from './site.js';

/** What a script's `reply()` decided, checked by the rules of the mock's fields. Its text is never a template. */
export function scriptedDelivery(
  { delay, callbacks, proxy }: DeliveryOutput,
  mock: Site,
  scope: CallScope,
  laidOver: Pick<ProxyPlan, 'status' | 'statusText' | 'responseHeaders'>,
): Delivery {
  const site = { ...mock, field: [] };
  return asReplyOption(() => ({
    delayMs: delay === undefined ? undefined : compileDelay(delay, within(site, 'delay')).value(scope),
    callbacks: callbacks?.map((each, at) => callbackPlan(each, within(site, 'callbacks', at), scope)),
    proxy: proxy && { ...proxyTarget(proxy, within(site, 'proxy'), scope), ...laidOver },
  }));
}

function proxyTarget(proxy: ProxyOutput, site: Site, { input }: CallScope): ProxyTarget {
  const {
    url,
    headers,
    removedHeaders,
    stripPrefix,
    timeout = PROXY_TIMEOUT_MS,
    preserveHost,
    insecure,
  } = proxy;
  const base = checked(site, 'url', () => httpUrl(url));
  return {
    mock: site.context.mockName,
    url: base.href,
    path: forwardedPath(base, input.request, stripPrefix),
    headers: checked(site, 'headers', () => [
      ...linesOf(headers),
      ...removedHeaders.map((name) => headerLine(name, null)),
    ]),
    timeoutMs: timeoutOf(timeout, site),
    preserveHost,
    insecure,
  };
}

function callbackPlan(callback: CallbackOutput, site: Site, scope: CallScope): CallbackPlan {
  const { url, method, headers, body, webhook, delay = 0, timeout, insecure } = callback;
  onlyOneOf(
    { body: body.kind === 'empty' ? undefined : body, webhook: webhook || undefined },
    'give the body',
    site,
  );
  checked(site, 'url', () => httpUrl(url));
  const contentType = body.kind === 'text' ? withCharset(typeOfText(body.text), body.text) : undefined;
  const lines = checked(site, 'headers', () => linesOf(headers));
  const content = buildContent(
    lines,
    { ...CONSTANT, output: () => ({ body, contentType }) },
    undefined,
    scope,
  );
  return {
    mock: site.context.mockName,
    url,
    method: callbackMethod(method, site),
    headers: content.lines,
    base64: webhook ? undefined : content.body.toString('base64'),
    delayMs: compileDelay(delay, within(site, 'delay')).value(scope),
    timeoutMs: timeoutOf(timeout ?? CALLBACK_TIMEOUT_MS, site),
    insecure,
  };
}

function checked<T>(site: Site, key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new FieldError([...site.field, key], messageOf(error));
  }
}
