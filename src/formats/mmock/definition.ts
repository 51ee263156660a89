import { METHODS } from 'node:http';
import { LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { messageOf } from '../../base/errors.js';
import { isRecord, type Json } from '../../json/json.js';
import { headerLine } from '../../respond/headers/header-lines.js';
import { isToken } from '../../respond/headers/header-text.js';
import type { Fields } from '../reading/fields.js';

export type Values = Record<string, string[]>;

/** What a request, a response and a callback all have. */
export type Message = { headers: Values | null; cookies: Record<string, string> | null; body: string };

export type MmockRequest = Message & {
  scheme: string;
  host: string;
  port: string;
  method: string;
  path: string;
  queryStringParameters: Values | null;
  fragment: string;
  bodyParams?: Json;
};

/** With every field, as mmock lists it. */
export type MmockDefinition = {
  URI: string;
  description: string;
  request: MmockRequest;
  response: Message & { statusCode: number };
  callback: Message & { delay: string; method: string; url: string; timeout: string };
  control: {
    priority: number;
    delay: string;
    crazy: boolean;
    scenario: { name: string; requiredState: string[] | null; newState: string };
    proxyBaseURL: string;
    webHookURL: string;
  };
};

const orNull = <T extends object>(items: T): T | null => (Object.keys(items).length > 0 ? items : null);

export const methodsOf = (method: string): string[] => method.toUpperCase().match(/[^|\s]+/g) ?? [];

const text = (fields: Fields, key: string): string => fields.text(key) ?? '';

export function readDefinition(root: Fields, uri: string): MmockDefinition {
  // The file's place, or the route, names a definition.
  root.text('URI');
  const response = root.object('response');
  const callback = root.object('callback');
  return {
    URI: uri,
    description: text(root, 'description'),
    request: readRequest(root.object('request')),
    response: { statusCode: readStatus(response), ...readSentMessage(response) },
    callback: {
      delay: readDuration(callback, 'delay'),
      method: readCallbackMethod(callback),
      url: readUrl(callback, 'url'),
      ...readSentMessage(callback),
      timeout: readDuration(callback, 'timeout'),
    },
    control: readControl(root.object('control')),
  };
}

export function readRequest(request: Fields): MmockRequest {
  const required = (key: string, example: string): string =>
    request.text(key) || (request.fail(key, `is missing; add one such as ${example}`) ?? example);
  for (const key of ['port', 'fragment']) {
    if (request.text(key)) request.warn(key, 'is never tested; remove it');
  }
  const method = required('method', 'GET');
  const methods = methodsOf(method);
  if (methods.length === 0 || methods.some((each) => !METHODS.includes(each)))
    request.fail('method', `"${method}" must name HTTP methods; write some such as GET|POST`);
  const bodyParams = request.value('bodyParams');
  if (bodyParams !== undefined && !isRecord(bodyParams))
    request.fail('bodyParams', 'must hold names and values');
  return {
    scheme: text(request, 'scheme'),
    host: text(request, 'host'),
    port: text(request, 'port'),
    method,
    path: required('path', '/hello'),
    queryStringParameters: orNull(request.listMap('queryStringParameters')),
    fragment: text(request, 'fragment'),
    ...readMessage(request),
    ...(isRecord(bodyParams) && { bodyParams }),
  };
}

const readMessage = (message: Fields): Message => ({
  headers: orNull(message.listMap('headers')),
  cookies: orNull(message.textMap('cookies')),
  body: text(message, 'body'),
});

/** Refuses what HTTP cannot carry here, where the fault still has a file that can be skipped. */
function readSentMessage(fields: Fields): Message {
  const message = readMessage(fields);
  for (const [name, values] of Object.entries(message.headers ?? {})) {
    try {
      // As Go does, so that a value may be a YAML block.
      values.forEach((value, at) => (values[at] = value.replace(/[\r\n]/g, ' ').trim()));
      for (const value of ['', ...values]) headerLine(name, value);
    } catch (error) {
      fields.fail(['headers', name], messageOf(error));
    }
  }
  for (const name of Object.keys(message.cookies ?? {})) {
    if (!isToken(name))
      fields.fail(['cookies', name], "cannot be a cookie's name; use letters, digits, - and _");
  }
  return message;
}

function readCallbackMethod(callback: Fields): string {
  const method = text(callback, 'method');
  if (method === '' || (isToken(method) && method.toUpperCase() !== 'CONNECT')) return method;
  return callback.fail('method', `a callback cannot use "${method}"; write a method such as POST`) ?? '';
}

function readControl(control: Fields): MmockDefinition['control'] {
  const scenario = control.object('scenario');
  return {
    // The second spelling is that of a widely copied article.
    priority: control.int('priority') ?? control.int('pripority') ?? 0,
    delay: readDuration(control, 'delay'),
    crazy: control.flag('crazy') ?? false,
    scenario: {
      name: text(scenario, 'name'),
      requiredState: orNull(scenario.texts('requiredState')),
      newState: text(scenario, 'newState'),
    },
    proxyBaseURL: readUrl(control, 'proxyBaseURL'),
    webHookURL: readUrl(control, 'webHookURL'),
  };
}

function readStatus(response: Fields): number {
  const status = response.int('statusCode') ?? 0;
  if (status !== 0 && (status < 200 || status > 999)) response.fail('statusCode', 'must be from 200 to 999');
  return status;
}

/** A bare number is seconds, as it was before mmock 4. */
function readDuration(fields: Fields, key: string): string {
  const duration = (fields.text(key) || '0').replace(/^[\d.]+$/, '$&s');
  try {
    if (parseDuration(duration) > LONGEST_TIMER_MS)
      return fields.fail(key, 'is too long; use at most 24d') ?? '0s';
  } catch (error) {
    return fields.fail(key, messageOf(error).replace('milliseconds, or ', '')) ?? '0s';
  }
  return duration;
}

function readUrl(fields: Fields, key: string): string {
  const url = text(fields, key);
  if (url === '' || (/^https?:\/\//i.test(url) && URL.canParse(url))) return url;
  return fields.fail(key, `"${url}" is not a URL; begin it with http:// or https://`) ?? '';
}
