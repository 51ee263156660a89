import { resolve } from 'node:path';
import { isRecord, type Json, stringifyJson } from '../../json/json.js';
import type {
  ConnectionDefinition,
  HeadersDefinition,
  ResponseDefinition,
} from '../../model/response-definition.js';
import type { EntrySource } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { withContentType } from '../reading/native-spelling.js';
import { readBody } from './body-kind.js';
import { delayOf } from './duration.js';
import { jacksonJson } from './jackson-json.js';
import { readNamedValues } from './named-values.js';

type Action = (action: Fields, source: EntrySource) => ResponseDefinition;

const httpResponse: Action = (response, source) => {
  const { type, ...body } = bodyOf(response, source);
  const headers = withContentType(headersOf(response), type);
  return {
    statusCode: response.int('statusCode'),
    statusText: response.text('reasonPhrase'),
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    ...body,
    delay: delayOf(response),
    connection: connectionOf(response.object('connectionOptions')),
  };
};

const httpForward: Action = (forward) => {
  const host = forward.text('host') || forward.fail('host', 'is missing; name the server to forward to');
  const scheme = forward.text('scheme')?.toLowerCase() ?? 'http';
  if (!/^https?$/.test(scheme)) forward.fail('scheme', 'must be HTTP or HTTPS');
  const url = `${scheme}://${host?.match(/^[\da-f]*:[\da-f:]+$/i) ? `[${host}]` : host}:${forward.int('port') ?? 80}`;
  // MockServer trusts any certificate of the servers that it forwards to.
  const insecure = scheme === 'https' || undefined;
  return {
    delay: delayOf(forward),
    proxy: { url, preserveHost: true, insecure, onError: { statusCode: 404, body: '' } },
  };
};

const httpError: Action = (error) => {
  const base64 = error.text('responseBytes');
  const drops = error.flag('dropConnection') ?? false;
  const chaos = base64 ? ({ kind: 'raw', base64, keepOpen: !drops } as const) : drops ? 'empty' : 'hang';
  return { delay: delayOf(error), chaos };
};

export const ACTIONS: Readonly<Record<string, Action>> = { httpResponse, httpForward, httpError };

function headersOf(response: Fields): HeadersDefinition {
  const lines = new Map<string, { name: string; values: string[] }>();
  const textOf = (value: Json): string => {
    if (isRecord(value) || Array.isArray(value))
      response.fail([], 'the names and values of its headers and cookies must be text');
    return typeof value === 'string' ? value : stringifyJson(value);
  };
  const add = (name: string, values: string[]): void => {
    const earlier = lines.get(name.toLowerCase());
    lines.set(name.toLowerCase(), {
      name: earlier?.name ?? name,
      values: [...(earlier?.values ?? []), ...values],
    });
  };
  for (const { name, values } of readNamedValues(response, 'headers').pairs)
    add(textOf(name), values.map(textOf));
  for (const { name, values } of readNamedValues(response, 'cookies').pairs)
    add(
      'Set-Cookie',
      values.map((value) => `${textOf(name)}=${textOf(value)}`),
    );
  return Object.fromEntries(
    [...lines.values()].map(({ name, values }) => [name, values.length > 1 ? values : values.join()]),
  );
}

/** A `type` of null keeps Mockwright from adding the Content-Type that MockServer would not. */
function bodyOf(response: Fields, { root }: EntrySource): ResponseDefinition & { type?: string | null } {
  const body = readBody(response);
  if (!body) return {};
  const { fields, key } = body;
  const type = fields.text('contentType');
  fields.value('not');
  switch (body.type) {
    case 'STRING':
      return { body: fields.text(key), type: type ?? null };
    case 'JSON': {
      const json = fields.value(key);
      return {
        body: typeof json === 'string' ? json : jacksonJson(json),
        type: type ?? 'application/json; charset=utf-8',
      };
    }
    case 'XML':
      return { body: fields.text(key), type: type ?? 'application/xml; charset=utf-8' };
    case 'BINARY':
      return { bodyBase64: fields.text(key), type: type ?? null };
    case 'FILE':
      return { bodyFile: resolve(root, fields.text(key) ?? ''), type };
    default:
      // Data that happens to have a matcher's key, such as `regex`.
      for (const own of fields.keys) fields.value(own);
      return { body: jacksonJson(response.value('body')), type: 'application/json; charset=utf-8' };
  }
}

function connectionOf(options: Fields): ConnectionDefinition | undefined {
  const keepAlive = options.flag('keepAliveOverride');
  const closeDelay = delayOf(options, 'closeSocketDelay');
  const close = options.flag('closeSocket') ?? (keepAlive === false || undefined);
  const chunkSize = options.int('chunkSize') || undefined;
  const noLength = options.flag('suppressContentLengthHeader');
  const length = options.int('contentLengthHeaderOverride');
  const said = keepAlive === undefined ? undefined : keepAlive ? 'keep-alive' : 'close';
  const connection: ConnectionDefinition = {
    close: close || undefined,
    closeDelay: close ? closeDelay : undefined,
    chunkSize,
    header: options.flag('suppressConnectionHeader') ? 'none' : said,
    contentLength: chunkSize ? undefined : (length ?? (noLength ? false : undefined)),
  };
  if (chunkSize && length !== undefined)
    options.warn('contentLengthHeaderOverride', 'has no effect beside chunkSize; remove one of them');
  return Object.values(connection).some((value) => value !== undefined) ? connection : undefined;
}
