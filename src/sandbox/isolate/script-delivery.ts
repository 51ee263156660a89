import { type PairEdits, pairsOf } from '../../http/edit-pairs.js';
import type { ConnectionDefinition, DelayDefinition, Repeat } from '../../model/response-definition.js';
import type { CloseDefinition } from '../../model/websocket-definition.js';
import type { CallbackOutput, DeliveryOutput, ProxyOutput, StreamItemOutput } from '../script-runner.js';
import { asBytes } from './encodings.js';
import type { BodyMessage } from './messages.js';
import {
  type CallbackOptions,
  checkKeys,
  type ProxyOptions,
  type ReplyOptions,
  type ResponseEdits,
  type StreamItemOptions,
} from './reply.js';
import { optionalText, toBody, toHeaderList } from './script-values.js';

/** Each one holds a timer and then a socket in the main process. */
const MOST_CALLBACKS = 100;
const CALLBACK_FIELDS = ['url', 'method', 'headers', 'body', 'webhook', 'delay', 'timeout', 'insecure'];
/** The main process reads the plan of a stream in one go. */
const MOST_STREAM_ITEMS = 100_000;
const STREAM_FIELDS = ['event', 'data', 'id', 'retry', 'comment', 'body', 'delay', 'repeat'];
const PROXY_FIELDS =
  'url method path headers body stripPrefix preserveHost timeout insecure errorStatus editResponse'.split(
    ' ',
  );
const FILE_FIELDS = ['bodyFile', 'ca', 'cert', 'key', 'keystorePath'];

/** What `reply()` says about the sending, as plain data. The worker checks the values, as it does a mock's. */
export function toDelivery({
  delay,
  callbacks,
  proxy,
  statusText,
  connection,
  trailers,
  stream,
  repeat,
  close,
  body,
}: ReplyOptions): DeliveryOutput<BodyMessage> | undefined {
  if (stream == null && repeat != null)
    throw new TypeError('repeat has nothing to repeat; give reply() a stream');
  if ((statusText ?? connection ?? trailers ?? delay ?? callbacks ?? proxy ?? stream ?? close) == null)
    return undefined;
  if (stream != null && (body !== undefined || proxy != null))
    throw new TypeError(`give reply() either a stream or a ${proxy == null ? 'body' : 'proxy'}`);
  if (proxy != null && body !== undefined) throw new TypeError('give reply() either a body or a proxy');
  return {
    statusText: optionalText(statusText),
    connection: connection == null ? undefined : toConnection(connection),
    trailers: trailers == null ? undefined : toHeaderList(trailers),
    delay: toDelay(delay, 'delay'),
    callbacks: callbacks == null ? undefined : toCallbacks(callbacks),
    proxy: proxy == null ? undefined : toProxy(typeof proxy === 'string' ? { url: proxy } : proxy),
    stream: stream == null ? undefined : toStream(stream),
    repeat: toRepeat(repeat, 'repeat'),
    close: close == null ? undefined : toClose(typeof close === 'number' ? { code: close } : close),
  };
}

function toStream(given: NonNullable<ReplyOptions['stream']>): StreamItemOutput<BodyMessage>[] {
  if (typeof given !== 'object' || !(Symbol.iterator in given) || asBytes(given))
    throw new TypeError('write stream as a list, such as [{ data: 1 }, { data: 2, delay: 100 }]');
  return Array.from(given, (item, at) => {
    if (at === MOST_STREAM_ITEMS)
      throw new RangeError(`a stream can have at most ${MOST_STREAM_ITEMS} items; for more, use repeat`);
    const isChunk = typeof item === 'string' || item instanceof Uint8Array;
    return toStreamItem(isChunk ? { body: item } : item, `stream[${at}]`);
  });
}

function toStreamItem(given: StreamItemOptions, name: string): StreamItemOutput<BodyMessage> {
  checkKeys(name, given, STREAM_FIELDS);
  const { event, data, id, retry, comment, body, delay, repeat } = given;
  return {
    event: optionalText(event),
    data: data === undefined ? undefined : toBody(data, `${name}.data`),
    id: optionalText(id),
    retry: optionalText(retry),
    comment: optionalText(comment),
    body: body === undefined ? undefined : toBody(body, `${name}.body`),
    delay: toDelay(delay, `${name}.delay`),
    repeat: toRepeat(repeat, `${name}.repeat`),
  };
}

function toClose(given: CloseDefinition): CloseDefinition {
  checkKeys('close', given, ['code', 'reason', 'delay']);
  const { code, reason, delay } = given;
  if (code != null && !Number.isInteger(code)) throw new TypeError('close.code must be a whole number');
  return { code: code ?? undefined, reason: optionalText(reason), delay: optionalText(delay) };
}

function toRepeat(value: Repeat | undefined, name: string): Repeat | undefined {
  if (value == null || typeof value === 'boolean' || (Number.isInteger(value) && value >= 1))
    return value ?? undefined;
  throw new TypeError(`${name} must be a whole number from 1 up, or true for no end`);
}

function toDelay(delay: DelayDefinition | undefined, name: string): DelayDefinition | undefined {
  if (delay == null) return undefined;
  if (typeof delay !== 'object') return String(delay);
  checkKeys(name, delay, ['min', 'max', 'median', 'sigma']);
  const { min, max, median, sigma } = delay;
  if (sigma !== undefined && !(Number.isFinite(sigma) && sigma >= 0))
    throw new TypeError(`${name}.sigma must be a number from 0 up`);
  return { min: optionalText(min), max: optionalText(max), median: optionalText(median), sigma };
}

function toCallbacks(given: NonNullable<ReplyOptions['callbacks']>): CallbackOutput<BodyMessage>[] {
  const list = Array.isArray(given) ? [...given] : [given];
  if (list.length > MOST_CALLBACKS)
    throw new RangeError(`a call can have at most ${MOST_CALLBACKS} callbacks, and this has ${list.length}`);
  return list.map((each, at) =>
    toCallback(typeof each === 'string' ? { url: each, webhook: true } : each, `callbacks[${at}]`),
  );
}

function toCallback(given: CallbackOptions, name: string): CallbackOutput<BodyMessage> {
  const file = FILE_FIELDS.find((field) => field in Object(given));
  if (file)
    throw new TypeError(`${name}.${file} names a file, which a script cannot; use the mock's own callback`);
  checkKeys(name, given, CALLBACK_FIELDS);
  const { url, method, headers, body, webhook, delay, timeout, insecure } = given;
  if (url == null) throw new TypeError(`${name} needs a url`);
  return {
    url: String(url),
    method: optionalText(method),
    headers: toHeaderList(headers),
    body: toBody(body, `${name}.body`),
    webhook: toFlag(webhook, `${name}.webhook`),
    delay: toDelay(delay, `${name}.delay`),
    timeout: optionalText(timeout),
    insecure: toFlag(insecure, `${name}.insecure`),
  };
}

function toProxy(given: ProxyOptions): ProxyOutput<BodyMessage> {
  checkKeys('proxy', given, PROXY_FIELDS);
  const { url, method, path, headers, body, stripPrefix, preserveHost, timeout, insecure, editResponse } =
    given;
  if (url == null) throw new TypeError('proxy needs a url');
  if (editResponse) checkKeys('proxy.editResponse', editResponse, ['headers', 'cookies', 'body']);
  return {
    url: String(url),
    method: optionalText(method),
    path: optionalText(path),
    headers: toHeaderList(headers),
    removedHeaders: Object.keys(headers ?? {}).filter((name) => headers?.[name] === null),
    body: toRawBody(body, 'proxy.body'),
    stripPrefix: optionalText(stripPrefix),
    preserveHost: toFlag(preserveHost, 'proxy.preserveHost'),
    timeout: optionalText(timeout),
    insecure: toFlag(insecure, 'proxy.insecure'),
    errorStatus: toWhole(given.errorStatus, 'proxy.errorStatus', 200, 999),
    headerEdits: toEdits(editResponse?.headers, 'proxy.editResponse.headers'),
    cookieEdits: toEdits(editResponse?.cookies, 'proxy.editResponse.cookies'),
    responseBody: toRawBody(editResponse?.body, 'proxy.editResponse.body'),
  };
}

function toRawBody(value: unknown, name: string): BodyMessage | undefined {
  if (value == null) return undefined;
  const body = toBody(value, name);
  if (body.kind === 'text' || body.kind === 'bytes') return body;
  throw new TypeError(`${name} must be text or bytes`);
}

function toEdits(given: ResponseEdits | undefined, name: string): PairEdits | undefined {
  if (given == null) return undefined;
  checkKeys(name, given, ['replace', 'add', 'remove']);
  return {
    replace: pairsOf(toHeaderList(given.replace)),
    add: pairsOf(toHeaderList(given.add)),
    remove: [given.remove ?? []].flat().map(String),
  };
}

function toConnection(given: ConnectionDefinition): ConnectionDefinition {
  checkKeys('connection', given, ['close', 'closeDelay', 'chunkSize', 'header', 'contentLength']);
  const { close, closeDelay, chunkSize, contentLength } = given;
  const header = (['keep-alive', 'close', 'none'] as const).find((each) => each === given.header);
  if (given.header != null && !header)
    throw new TypeError('connection.header must be keep-alive, close or none');
  return {
    close: toFlag(close, 'connection.close'),
    closeDelay: optionalText(closeDelay),
    chunkSize: toWhole(chunkSize, 'connection.chunkSize', 1),
    header,
    contentLength:
      typeof contentLength === 'boolean'
        ? contentLength
        : toWhole(contentLength, 'connection.contentLength', 0),
  };
}

function toWhole(
  value: number | undefined,
  name: string,
  least: number,
  most = Infinity,
): number | undefined {
  if (value == null || (Number.isSafeInteger(value) && value >= least && value <= most))
    return value ?? undefined;
  throw new TypeError(
    `${name} must be a whole number from ${least} ${most < Infinity ? `to ${most}` : 'up'}`,
  );
}

function toFlag(value: unknown, name: string): boolean | undefined {
  if (value == null || typeof value === 'boolean') return value ?? undefined;
  throw new TypeError(`${name} must be true or false`);
}
