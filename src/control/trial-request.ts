import type { Mock } from '../engine/mock.js';
import { Refusal } from '../base/errors.js';
import { stringifyJson } from '../json/json.js';
import { findHeader } from '../http/multi-map.js';
import { MockRequest } from '../http/request.js';
import { isMessageMethod } from '../model/call.js';
import { type Fields, record } from '../model/schema/schema.js';
import type { Call, TrialRequest } from './api-types.js';

/** It also takes the other fields of a reported request, so that a call from the journal can be tried as it is. */
export const TRIAL_REQUEST_SCHEMA = record({
  method: { type: 'string', minLength: 1 },
  url: { type: 'string', minLength: 1 },
  path: { type: 'string', minLength: 1 },
  headers: { type: 'object', additionalProperties: { type: ['string', 'array'], items: { type: 'string' } } },
  body: {},
  bodyBase64: { type: 'string' },
  query: { type: 'object', additionalProperties: { type: ['string', 'array'], items: { type: 'string' } } },
  port: { type: 'integer' },
  secure: { type: 'boolean' },
  remoteAddress: { type: 'string' },
  truncatedFrom: { type: 'integer' },
} satisfies Fields<TrialRequest & Call['request']>);

/** The request as if it had come to the mock's port. @throws Refusal */
export function trialRequest(request: TrialRequest, { definition, methods, security }: Mock): MockRequest {
  const { body, bodyBase64 } = request;
  const rawHeaders = pairsOf(request.headers).flat();
  const isJson = bodyBase64 === undefined && body !== undefined && typeof body !== 'string';
  if (isJson && findHeader(rawHeaders, 'content-type') === undefined)
    rawHeaders.push('content-type', 'application/json');
  if (findHeader(rawHeaders, 'host') === undefined) rawHeaders.push('host', `localhost:${definition.port}`);
  if (definition.websocket && findHeader(rawHeaders, 'upgrade') === undefined)
    rawHeaders.push('upgrade', 'websocket');
  const query = new URLSearchParams(pairsOf(request.query)).toString();
  const method = request.method?.toUpperCase() ?? methods?.[0] ?? 'GET';
  return new MockRequest({
    // A message is tried behind its handshake.
    method: definition.websocket && isMessageMethod(method) ? 'GET' : method,
    url: request.url ?? `${request.path ?? definition.path ?? '/'}${query && `?${query}`}`,
    rawHeaders,
    body:
      bodyBase64 === undefined
        ? Buffer.from(typeof body === 'string' ? body : isJson ? stringifyJson(body) : '')
        : bytesOf(bodyBase64),
    port: definition.port,
    secure: request.secure ?? security !== undefined,
    remoteAddress: '127.0.0.1',
  });
}

function pairsOf(record: Record<string, string | string[]> = {}): [string, string][] {
  return Object.entries(record).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}

function bytesOf(base64: string): Buffer {
  if (!/[^\w\s+/=-]/.test(base64)) return Buffer.from(base64, 'base64');
  throw new Refusal('invalid', [
    { field: 'request.bodyBase64', message: 'is not base64; put plain text in "body"' },
  ]);
}
