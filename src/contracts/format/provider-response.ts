import { DEFAULT_LIMITS } from '../../base/limits.js';
import { headerMap } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import { RequestViews } from '../../sandbox/isolate/request-views.js';
import { ScriptRequest } from '../../sandbox/isolate/script-request.js';
import { packHead } from '../../sandbox/isolate/pack-messages.js';
import { bodyTexts, headOf } from '../../sandbox/isolate-messages.js';
import type { Request, Untyped } from '../../sandbox/script-types.js';

export const RESPONSE_VIEWS = [
  ...['headers', 'cookies', 'text', 'bytes', 'json', 'form'],
  ...['xml', 'soap', 'soapHeader', 'attachments'],
] as const;

/** A provider's response, as scripts see it. `cookies` are those that it sets. */
export interface ProviderResponse<Body = Untyped> extends Pick<
  Request<Body>,
  (typeof RESPONSE_VIEWS)[number]
> {
  readonly status: number;
}

/** A request that never came over a socket. */
export const requestOf = (
  method: string,
  url: string,
  rawHeaders: readonly string[],
  body: Buffer,
): MockRequest =>
  new MockRequest({ method, url, rawHeaders, body, port: 0, secure: false, remoteAddress: '' });

/** Dresses a response as a request, which is what matchers, templates and scripts can read. */
export function asRequest({ headers, body }: Reply, url = '/'): MockRequest {
  // A request's cookies are percent-decoded, and these must go back to the provider as they came.
  const cookies = (headerMap(headers).get('set-cookie') ?? []).map((line) =>
    line.replace(/;.*/s, '').replaceAll('%', '%25'),
  );
  return requestOf(
    'GET',
    url,
    cookies.length > 0 ? [...headers, 'cookie', cookies.join('; ')] : headers,
    body,
  );
}

/** The `res` of a function that runs outside the sandbox. */
export function providerResponse(reply: Reply): ProviderResponse {
  const dressed = asRequest(reply);
  const views = new RequestViews(packHead(headOf(dressed)), bodyTexts(dressed), DEFAULT_LIMITS.depth);
  const request = new ScriptRequest(views, false);
  const getters = RESPONSE_VIEWS.map(
    (name) => [name, { enumerable: true, get: () => request[name] }] as const,
  );
  return Object.defineProperties({ status: reply.status }, Object.fromEntries(getters)) as ProviderResponse;
}
