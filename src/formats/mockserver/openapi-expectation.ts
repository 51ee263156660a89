import { stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { uuidOf } from '../compat/listed-mocks.js';
import type { Fields } from '../reading/fields.js';
import { type OpenApiSpecs, SPEC } from './openapi-specs.js';

/** Translates `{ specUrlOrPayload, operationsAndResponses }` into one mock that answers with samples. */
export function openApiExpectation(entry: Fields, specs: OpenApiSpecs): MockDefinition {
  const openapi = specs.pathOf(entry);
  const chosen = entry.object('operationsAndResponses');
  const operations = chosen.keys.map((name) => [name, { statusCode: statusOf(chosen, name) }] as const);
  const isAll = operations.length === 0;
  const spec = entry.value(SPEC) ?? '';
  // As in MockServer, adding the same again replaces it.
  const id = uuidOf(stringifyJson([spec, operations]));
  return {
    name: id,
    openapi,
    conformsTo: { openapi, operation: isAll ? undefined : chosen.keys },
    validate: false,
    operations: isAll ? undefined : Object.fromEntries(operations),
    meta: { mockserver: { id, httpRequest: { [SPEC]: spec }, httpResponse: {} } },
  };
}

function statusOf(chosen: Fields, operation: string): number | undefined {
  const key = chosen.text(operation) ?? '';
  if (/^[2-5]\d\d$/.test(key)) return Number(key);
  if (key === '') return undefined;
  if (key.toLowerCase() !== 'default') return chosen.fail(operation, 'must be a status, such as "200"');
  return chosen.warn(
    operation,
    'the default response is sent only where the operation declares no success; name a status',
  );
}
