import { parseDuration } from '../../model/duration.js';
import type { CallbackDefinition, ProxyDefinition } from '../../model/response-definition.js';
import { templateText, withoutEmpty } from '../reading/native-spelling.js';
import type { MmockDefinition } from './definition.js';
import { goRegex } from './patterns.js';
import { translateMessage } from './translate-response.js';
import { translateTemplate, type Translation } from './translate-template.js';

export const unlessZero = (duration: string): string | undefined =>
  parseDuration(duration) > 0 ? duration : undefined;

/** The URL is called as it is written, unless the request's pattern is part of it: that becomes the real path. */
export function translateProxy({ request, control }: MmockDefinition): ProxyDefinition {
  const url = new URL(control.proxyBaseURL);
  const matcher = goRegex(request.path)?.matcher(url.pathname);
  const takesPath = matcher?.find() ?? false;
  if (matcher && takesPath)
    url.pathname = url.pathname.slice(0, matcher.start()) + url.pathname.slice(matcher.end());
  return {
    url: url.href,
    ...(!takesPath && { path: '' }),
    headers: { Cookie: null },
    ...(url.protocol === 'https:' && { insecure: true }),
    onError: { statusCode: 500, body: '' },
  };
}

export async function translateCallbacks(translation: Translation): Promise<CallbackDefinition[]> {
  const { definition, root } = translation;
  const { callback, control } = definition;
  const webhooks = control.webHookURL ? [webhookOf(definition)] : [];
  if (!callback.url) {
    if (callback.method || callback.body) root.fail(['callback', 'url'], 'is missing; add the URL to call');
    return webhooks;
  }
  const { template, headers, cookies, body } = await translateMessage(callback, 'callback', (text, field) =>
    translateTemplate(text, field, translation),
  );
  const cookie = Object.entries(cookies).map(([name, value]) => `${name}=${value}`);
  const own = withoutEmpty({
    method: callback.method || 'POST',
    url: template ? templateText(callback.url) : callback.url,
    headers: { ...headers, ...(cookie.length > 0 && { Cookie: cookie.join('; ') }) },
    delay: unlessZero(callback.delay),
    timeout: unlessZero(callback.timeout),
    template,
    body: body || undefined,
  });
  return [own, ...webhooks];
}

/** Sends the call in the shape of an mmock transaction. */
const webhookOf = ({ URI, control }: MmockDefinition): CallbackDefinition => ({
  url: templateText(control.webHookURL),
  template: true,
  body: {
    time: "{{ now | format('unix') }}",
    request: {
      scheme: '{{ request.scheme }}',
      host: '{{ request.hostname }}',
      port: '{{ request.port | string }}',
      method: '{{ request.method }}',
      path: '{{ request.path }}',
      queryStringParameters: '{{ request.query.* }}',
      headers: '{{ request.headers.* }}',
      cookies: '{{ request.cookies }}',
      body: '{{ request.text }}',
    },
    response: {
      statusCode: '{{ response.status }}',
      headers: '{{ response.headers.* }}',
      body: '{{ response.text }}',
    },
    result: { match: true, uri: templateText(URI), errors: null },
  },
});
