import { isRecord } from '../../../json/json.js';
import type { CallbackDefinition } from '../../../model/response-definition.js';
import type { Fields } from '../../reading/fields.js';
import { withContentType, withoutEmpty } from '../../reading/native-spelling.js';
import { hasTags } from '../templates/respell.js';
import type { TemplatedWebhook } from '../templates/templated-response.js';
import { delayOf } from './delays.js';
import { headersAt, nativeHeaders } from './headers.js';

export function webhooksOf(mapping: Fields): TemplatedWebhook[] {
  return ['serveEventListeners', 'postServeActions']
    .flatMap((key) => actionsAt(mapping, key))
    .flatMap(([name, parameters]) => {
      parameters.ignoreUnread();
      if (name === 'webhook') return readWebhook(parameters) ?? [];
      return parameters.warn([], `"${name}" has no effect: WireMock's extensions cannot be loaded`) ?? [];
    });
}

/** WireMock 2 wrote them as a map. */
function actionsAt(mapping: Fields, key: string): [string | undefined, Fields][] {
  const map = isRecord(mapping.value(key)) && mapping.object(key);
  if (map) return map.keys.map((name) => [name, map.object(name)]);
  return mapping.objects(key).map((action) => {
    action.value('requestPhases');
    return [action.text('name'), action.object('parameters')];
  });
}

function readWebhook(parameters: Fields): TemplatedWebhook | undefined {
  const url = parameters.text('url') ?? '';
  if (!hasTags(url) && !/^https?:\/\/\S+$/i.test(url))
    return parameters.warn('url', 'is not an http or https URL, so the webhook is not sent');
  const base64 = parameters.text('base64Body');
  return withoutEmpty({
    method: parameters.text('method') ?? 'GET',
    url,
    headers: headersAt(parameters, 'headers'),
    body: parameters.text('body') ?? (base64 === undefined ? undefined : { base64 }),
    delay: delayOf(parameters.object('delay')),
    parameters: parameters.written,
  });
}

export const templatesOfWebhook = ({ method, url, headers = {}, body }: TemplatedWebhook): string[] =>
  [method, url, ...Object.values(headers).flat(), typeof body === 'string' ? body : ''].filter(hasTags);

/** Undefined for one that needs a script. */
export function asCallback(webhook: TemplatedWebhook): CallbackDefinition | undefined {
  const { method, url, headers = {}, body, delay } = webhook;
  if (templatesOfWebhook(webhook).length > 0 || typeof body === 'object') return undefined;
  return withoutEmpty({
    method,
    url,
    headers: withContentType(nativeHeaders(headers), null),
    body: /^(POST|PUT|PATCH)$/.test(method) ? body : undefined,
    delay,
    insecure: /^https/i.test(url) || undefined,
  });
}
