import { FieldError, messageOf } from '../base/errors.js';
import { type Pair, type PairEdits, pairsOf } from '../http/edit-pairs.js';
import type { CallbackOutput, DeliveryOutput, ProxyOutput, ScriptBody } from '../sandbox/script-runner.js';
import { compileConnection } from './behaviours/compile-connection.js';
import { compileDelay } from './behaviours/compile-delay.js';
import { trailersOf } from './behaviours/compile-trailers.js';
import { typeOfText, withCharset } from './body/content-type.js';
import { textBytes } from './body/text-bytes.js';
import { buildContent } from './build-content.js';
import type { CallScope } from './call-scope.js';
import type { CallbackPlan, Delivery, ProxyPlan } from './delivery/delivery.js';
import { headerLine, linesOf, lineValue, rawOf } from './headers/header-lines.js';
import { callbackMethod, CALLBACK_TIMEOUT_MS } from './outgoing/compile-callbacks.js';
import { httpUrl, timeoutOf } from './outgoing/compile-outgoing.js';
import { forwardedPath, PROXY_TIMEOUT_MS, type ProxyTarget, writtenPath } from './outgoing/compile-proxy.js';
import { CONSTANT } from './part.js';
import { asReplyOption, onlyOneOf, type Site, within } from './site.js';
import { closePlan } from './websocket/close-plan.js';

/** What a script's `reply()` decided, checked by the rules of the mock's fields. Its text is never a template. */
export function scriptedDelivery(
  { connection, delay, close, callbacks, proxy, trailers }: DeliveryOutput,
  mock: Site,
  scope: CallScope,
  laidOver: Pick<ProxyPlan, 'status' | 'statusText' | 'responseHeaders'>,
): Delivery {
  const site = { ...mock, field: [] };
  if (close !== undefined && !site.websocket) throw new Error('reply(): close is for a mock with websocket');
  return asReplyOption(() => ({
    close: close === undefined ? undefined : closePlan(close, ['close']),
    connection: connection && compileConnection(connection, within(site, 'connection')),
    trailers: trailers && trailersOf(linesOf(trailers)),
    delayMs: delay === undefined ? undefined : compileDelay(delay, within(site, 'delay')).value(scope),
    callbacks: callbacks?.map((each, at) => callbackPlan(each, within(site, 'callbacks', at), scope)),
    proxy: proxy && { ...proxyTarget(proxy, within(site, 'proxy'), scope), ...laidOver },
  }));
}

function proxyTarget(proxy: ProxyOutput, site: Site, { input }: CallScope): ProxyTarget {
  const { url, method, path, stripPrefix, errorStatus, headerEdits, cookieEdits } = proxy;
  onlyOneOf({ stripPrefix, path }, 'rewrite the path', site);
  const base = checked(site, 'url', () => httpUrl(url));
  const headers = checked(site, 'headers', () => [
    ...linesOf(proxy.headers),
    ...proxy.removedHeaders.map((name) => headerLine(name, null)),
  ]);
  const type = lineValue(headers, 'content-type') ?? input.request.header('content-type');
  return {
    mock: site.context.mockName,
    url: base.href,
    method: method === undefined ? undefined : callbackMethod(method, site),
    path: path === undefined ? forwardedPath(base, input.request, stripPrefix) : writtenPath(base, path),
    headers,
    base64: base64Of(proxy.body, type),
    timeoutMs: timeoutOf(proxy.timeout ?? PROXY_TIMEOUT_MS, site),
    preserveHost: proxy.preserveHost,
    insecure: proxy.insecure,
    onError: errorStatus === undefined ? undefined : { status: errorStatus, headers: [], base64: '' },
    ...checked(site, 'editResponse', () => ({
      headerEdits: headerEdits && asHeaderText(headerEdits),
      cookieEdits: cookieEdits && asHeaderText(cookieEdits),
    })),
    responseBase64: base64Of(proxy.responseBody),
  };
}

function base64Of(body: ScriptBody | undefined, type?: string): string | undefined {
  if (body?.kind === 'bytes') return Buffer.from(body.bytes).toString('base64');
  return body?.kind === 'text' ? textBytes(body.text, type).toString('base64') : undefined;
}

function asHeaderText({ replace = [], add = [], remove }: PairEdits): PairEdits {
  const asLines = (pairs: readonly Pair[]): Pair[] => pairsOf(rawOf(linesOf(pairs.flat())));
  return { replace: asLines(replace), add: asLines(add), remove };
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
