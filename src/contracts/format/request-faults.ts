import { METHODS } from 'node:http';
import { FieldError, type FieldPath } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import { isToken } from '../../respond/headers/header-text.js';
import type { BodyDefinition, ContractRequest } from './contract-definition.js';
import { isEnvelope } from './message.js';

/** What the schema cannot say about a request. */
export function* requestFaults(request: ContractRequest): Generator<FieldError> {
  const { method, path, soap, body } = request;
  if (method !== undefined && (!METHODS.includes(method) || method === 'CONNECT')) {
    const guess = nearestWord(method, ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']);
    yield new FieldError(
      ['method'],
      `"${method}" cannot be sent; ${guess ? `did you mean ${guess}?` : 'use an HTTP method'}`,
    );
  }
  if (/^https?:\/\//i.test(path))
    yield new FieldError(['path'], 'write only the path, such as /orders; the provider goes in target');
  if (soap && (request.form || (body !== undefined && typeof body !== 'string')))
    yield new FieldError(
      [request.form ? 'form' : 'body'],
      'a SOAP request holds XML; write it as text in body',
    );
  if (typeof soap === 'object' && soap.header !== undefined && typeof body === 'string' && isEnvelope(body))
    yield new FieldError(['soap', 'header'], 'the body is a whole envelope already; write the header in it');
  yield* bodyFaults(request);
  yield* nameFaults(request.headers, ['headers']);
  yield* nameFaults(request.cookies, ['cookies']);
}

export function* bodyFaults(message: BodyDefinition): Generator<FieldError> {
  const [first, second] = ['body', 'bodyFile', 'bodyBase64', 'form'].filter((key) => key in message);
  if (second) yield new FieldError([second], `${first} gives the body already; keep one of them`);
  if (/[^\w\s+/=-]/.test(message.bodyBase64 ?? ''))
    yield new FieldError(['bodyBase64'], 'is not base64; put plain text in body');
}

export function nameFaults(named: object | undefined, field: FieldPath): FieldError[] {
  return Object.keys(named ?? {})
    .filter((name) => !isToken(name))
    .map(
      (name) =>
        new FieldError([...field, name], 'is not a name that HTTP allows; use letters, digits and dashes'),
    );
}
