import { isRecord, type Json, type JsonObject } from '../../json/json.js';
import type { MatchDefinition, TextOperators } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { ResponseDefinition } from '../../model/response-definition.js';
import { fromGo } from '../../match/regex/respell.js';
import { isGoRegex, isPlainText } from '../reading/foreign-regex.js';
import { goResponse } from '../go/go-response.js';
import type { EntryFormat } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { templateScript } from './template-script.js';

export const FAILURE = 'Gozzmock. Something went wrong';
const PLAIN_TEXT = 'text/plain; charset=utf-8';

type Headers = Record<string, string>;
type Request = { method: string; path: string; body: string; headers?: Headers };
type Forward = { scheme: string; host: string; headers?: Headers };
type Response = { httpcode: number; body: string; headers?: Headers; jstemplate?: string };

export const entryFormat: EntryFormat = { translate, unknownKeys: 'warn' };

/** An empty key is a key like any other, but a mock needs a name. */
export const nameOfKey = (key: string): string => key || 'no-key';

function translate(entry: Fields): MockDefinition {
  const block = <T>(key: string, read: (fields: Fields) => T): T | undefined =>
    entry.value(key) === undefined ? undefined : read(entry.object(key));
  const key = entry.text('key') ?? '';
  const request = block('request', readRequest);
  const forward = block('forward', readForward);
  const response = block('response', readResponse);
  // The published description spells it the second way.
  const delay = Math.max(entry.int('delay') ?? 0, entry.int('dealy') ?? 0) || undefined;
  const priority = entry.int('priority') || undefined;
  if (response && forward) entry.warn('forward', 'has no effect beside "response"; remove one of them');
  return {
    name: nameOfKey(key),
    priority,
    method: request?.method || undefined,
    match: request && matchOf(request),
    delay: delay && `${delay}s`,
    ...(response ? responseOf(response, entry) : forward && proxyOf(forward, entry)),
    meta: { gozzmock: { key, request, forward, response, delay, priority } as JsonObject },
  };
}

const readRequest = (fields: Fields): Request => ({
  method: fields.text('method') ?? '',
  path: fields.text('path') ?? '',
  body: fields.text('body') ?? '',
  headers: readHeaders(fields),
});

const readForward = (fields: Fields): Forward => ({
  scheme: fields.text('scheme') || 'http',
  host: fields.text('host') ?? '',
  headers: readHeaders(fields),
});

const readResponse = (fields: Fields): Response => ({
  httpcode: fields.int('httpcode') || 200,
  body: fields.text('body') ?? '',
  headers: readHeaders(fields),
  jstemplate: fields.text('jstemplate') || undefined,
});

/** A map, or as the published description has it, a list of maps. */
function readHeaders(fields: Fields): Headers | undefined {
  const given: Json | undefined = fields.value('headers');
  const maps = isRecord(given) ? [fields.object('headers')] : fields.objects('headers');
  const pairs = maps.flatMap((map) => map.keys.map((name) => [name, map.text(name) ?? ''] as const));
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

function matchOf({ path, body, headers }: Request): MatchDefinition {
  return {
    url: path ? found(path, false) : undefined,
    headers:
      headers &&
      Object.fromEntries(
        Object.entries(headers).map(([name, value]) => [
          name,
          value ? { ...found(value, false), joinedBy: ',' } : '*',
        ]),
      ),
    text: body ? found(body, true) : undefined,
  };
}

function found(pattern: string, hasLines: boolean): TextOperators {
  if (isPlainText(pattern) || !isGoRegex(pattern)) return { contains: pattern };
  return { regex: `${hasLines && pattern.includes('.') ? '(?s)' : ''}${fromGo(pattern)}` };
}

function responseOf(
  { httpcode, body, headers = {}, jstemplate }: Response,
  entry: Fields,
): ResponseDefinition {
  if (jstemplate === undefined) return { statusCode: httpcode, ...goResponse(headers, body) };
  const response = templateScript(jstemplate, (message) => entry.fail(['response', 'jstemplate'], message));
  return { statusCode: httpcode, ...goResponse(headers, '', PLAIN_TEXT), response };
}

function proxyOf({ scheme, host, headers }: Forward, entry: Fields): ResponseDefinition {
  if (host === '') entry.fail(['forward', 'host'], 'is missing; name the server to forward to');
  return {
    proxy: { url: `${scheme.toLowerCase()}://${host}`, headers, onError: { statusCode: 500, body: FAILURE } },
  };
}
