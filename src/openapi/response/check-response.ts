import { listOf } from '../../base/list-of.js';
import { isJsonType, parseMediaType } from '../../http/media-type.js';
import { headerMap } from '../../http/multi-map.js';
import type { SchemaValidator } from '../../match/api-schema/schema-validator.js';
import type { EncodedBody } from '../../respond/body-encoder.js';
import type { ScriptOutput } from '../../sandbox/script-runner.js';
import type { Operation } from '../read/api.js';
import { checkParameter, typesOf, within } from '../request/check-request.js';
import { readField } from '../request/read-field.js';
import { contentFor, headerSource } from '../request/read-request.js';
import { responseFor } from './pick-response.js';

/** How what a mock gave breaks its operation. What it left to the samples is not checked. */
export function checkResponse(
  operation: Operation,
  given: ScriptOutput,
  encoded: EncodedBody,
  validator: SchemaValidator,
): string[] {
  const { responses } = operation.messages();
  const status = given.status ?? encoded.status ?? 200;
  const response = responseFor(responses, status);
  if (!response && given.status !== undefined)
    return [`status ${status} is not declared; use ${listOf(responses.keys())}`];
  if (!response) return [];
  const headers = headerMap(given.headers ?? []);
  const reasons = response.headers.flatMap((header) => {
    const lines = headers.get(header.name.toLowerCase());
    return lines
      ? checkParameter(header, readField(header, headerSource(header.name, lines)), validator)
      : [];
  });
  if (given.body.kind === 'empty') return reasons;
  if (response.contents.length === 0) return [...reasons, `body: status ${status} is declared without one`];
  const { type } = parseMediaType(headers.get('content-type')?.[0] ?? encoded.contentType);
  const content = contentFor(response.contents, type);
  if (!content)
    return [...reasons, `header "Content-Type": ${type} is not declared; use ${typesOf(response.contents)}`];
  const json =
    given.body.kind === 'json' ? given.body.text : isJsonType(type) ? encoded.body.toString() : undefined;
  return json === undefined
    ? reasons
    : [...reasons, ...within('body', validator.violations(content.schema, json))];
}
