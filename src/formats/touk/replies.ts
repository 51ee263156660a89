import type { JournalEntry } from '../../engine/stores/journal-store.js';
import { decodeText } from '../../http/charset.js';
import { parseMediaType } from '../../http/media-type.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import { escapeXml, escapeXmlText } from '../../xml/escape.js';
import { toSettings } from './to-settings.js';
import { toukQuery } from '../groovy/runtime/touk-query.js';

// TouK's Java client binds these replies strictly, so elements stand in the order of its schema.
const RESPONSE_NAMESPACE = 'http://touk.pl/mockserver/api/response';

const element = (name: string, ...content: string[]): string => `<${name}>${content.join('')}</${name}>`;

const leaf = (name: string, value: string | number | boolean | undefined): string =>
  value === undefined ? '' : element(name, escapeXmlText(String(value)));

const parameters = (name: string, pairs: Iterable<readonly [string, string]>): string =>
  Array.from(
    pairs,
    ([key, value]) => `<${name} name="${escapeXml(key)}">${escapeXmlText(value)}</${name}>`,
  ).join('');

export function xmlReply(root: string, content = '', status = 200): Reply {
  const start = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><${root} xmlns="${RESPONSE_NAMESPACE}"`;
  return {
    status,
    headers: ['content-type', 'application/xml; charset=utf-8'],
    body: Buffer.from(content ? `${start}>${content}</${root}>` : `${start}/>`),
  };
}

export const exceptionReply = (message: string): Reply =>
  xmlReply('exceptionOccured', escapeXmlText(message), 400);

export function mockXml(mock: StoredMock): string {
  const settings = toSettings(mock);
  const imports = Object.entries(settings.imports ?? {}).map(
    ([alias, className]) => `<imports alias="${escapeXml(alias)}" fullClassName="${escapeXml(className)}"/>`,
  );
  return element(
    'mock',
    leaf('name', settings.name),
    leaf('path', settings.path),
    leaf('port', settings.port),
    leaf('predicate', settings.predicate ?? '{ _ -> true }'),
    leaf('response', settings.response ?? "{ _ -> '' }"),
    leaf('responseHeaders', settings.responseHeaders ?? '{ _ -> [:] }'),
    leaf('soap', settings.soap ?? false),
    leaf('method', settings.method),
    leaf('statusCode', settings.statusCode ?? 200),
    leaf('schema', settings.schema),
    ...imports,
    leaf('preserveHistory', settings.preserveHistory ?? true),
  );
}

export function eventXml({ request: data, reply }: JournalEntry): string {
  const request = new MockRequest(data);
  const sent = [...request.headers].map(([name, values]) => [name, values.join(',')] as const);
  const answered = reply.headers.flatMap((name, at) =>
    at % 2 ? [] : [[name, reply.headers[at + 1] ?? ''] as const],
  );
  const charset = parseMediaType(findHeader(reply.headers, 'content-type')).parameters.get('charset');
  return element(
    'mockEvent',
    element(
      'request',
      leaf('text', request.text),
      element('headers', parameters('header', sent)),
      element('queryParams', parameters('queryParam', toukQuery(data.url))),
      element('path', request.segments.map((segment) => leaf('pathPart', segment)).join('')),
    ),
    element(
      'response',
      leaf('statusCode', reply.status),
      leaf('text', decodeText(reply.body, charset)),
      element('headers', parameters('header', answered)),
    ),
  );
}
