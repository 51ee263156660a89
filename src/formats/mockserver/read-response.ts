// This file also runs inside the isolate, on what a template has written, so it uses no Node API.
import { groupPairs } from '../../http/edit-pairs.js';
import type { ConnectionDefinition, ResponseDefinition } from '../../model/response-definition.js';
import type { Fields } from '../reading/fields.js';
import { withContentType } from '../reading/native-spelling.js';
import { readBody } from './body-kind.js';
import { delayOf } from './duration.js';
import { jacksonJson } from '../java/jackson-json.js';
import { readPairs } from './named-values.js';

export interface MessageBody {
  body?: string;
  bodyBase64?: string;
  bodyFile?: string;
  type?: string | null;
}

export type MockServerResponse = Omit<MessageBody, 'type'> &
  Pick<ResponseDefinition, 'statusCode' | 'statusText' | 'headers' | 'connection'> & { delay?: string };

/** Translates an `httpResponse`. Without `addsType`, only the headers can give a Content-Type. */
export function readResponse(response: Fields, addsType = true): MockServerResponse {
  const { type, ...body } = bodyOf(response);
  const cookies = readPairs(response, 'cookies').map(([name, value]) => `${name}=${value}`);
  const given = readPairs(response, 'headers');
  // A response that was received has each cookie in both places.
  const isGiven = (cookie: string): boolean =>
    given.some(([name, line]) => /^set-cookie$/i.test(name) && line.split(';')[0] === cookie);
  const lines = groupPairs([
    ...given,
    ...cookies.filter((cookie) => !isGiven(cookie)).map((cookie) => ['Set-Cookie', cookie] as const),
  ]);
  const headers = withContentType(
    Object.fromEntries(lines.map(([name, values]) => [name, values.length > 1 ? values : values.join()])),
    addsType ? type : undefined,
  );
  return {
    statusCode: response.int('statusCode'),
    statusText: response.text('reasonPhrase'),
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    ...body,
    delay: delayOf(response),
    connection: connectionOf(response.object('connectionOptions')),
  };
}

/** A `type` of null keeps Mockwright from adding the Content-Type that MockServer would not. */
export function bodyOf(message: Fields): MessageBody {
  const body = readBody(message);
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
      return { bodyFile: fields.text(key), type };
    default:
      // Data that happens to have a matcher's key, such as `regex`.
      for (const own of fields.keys) fields.value(own);
      return { body: jacksonJson(message.value('body')), type: 'application/json; charset=utf-8' };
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
