import { isAbsolute } from 'node:path';
import type { JsonObject } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { nativePath } from './paths.js';
import type { ToukSettings } from './settings.js';

const ADDRESSING = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

/** Tests that were written for TouK look for Xerces's words on a value outside an enumeration. */
const IN_XERCES_WORDS = [
  ["[facet 'enumeration'] The value", 'cvc-enumeration-valid: Value'],
  ["is not an element of the set {'", "is not facet-valid with respect to enumeration '["],
  ["', '", ', '],
  ["'}.", "]'. It must be a value from the enumeration."],
];
const REASONS = `{{ reasons | join('\\n')${IN_XERCES_WORDS.map(([ours, theirs]) => ` | replace("${ours}", "${theirs}")`).join('')} }}`;

/** The native mock that behaves as TouK's would. `findSchema` turns a classpath name into a file. */
export function toDefinition(settings: ToukSettings, findSchema: (name: string) => string): MockDefinition {
  const { method = 'POST', schema, imports = {}, https = {} } = settings;
  const touk: JsonObject = {};
  if (Object.keys(imports).length > 0) touk.imports = imports;
  if (schema !== undefined && !isAbsolute(schema)) touk.schema = schema;
  return withoutUnset<MockDefinition>({
    name: settings.name,
    port: settings.port,
    https: Object.keys(https).length > 0 ? https : undefined,
    method: method === 'ANY_METHOD' ? undefined : method,
    path: nativePath(settings.path),
    mount: true,
    predicate: settings.predicate,
    maxUses: settings.maxUses,
    cyclic: settings.cyclic,
    unmatched: { statusCode: 404, echo: 'body' },
    soap: settings.soap ? { version: '1.1', prefix: 'soap-env', namespaces: { wsa: ADDRESSING } } : undefined,
    schema: schema === undefined ? undefined : findSchema(schema),
    invalid:
      schema === undefined
        ? undefined
        : {
            statusCode: 400,
            headers: { 'content-type': 'text/plain; charset=utf-8' },
            body: REASONS,
            template: true,
          },
    // Left unset, a SOAP response that holds a Fault would get 500, where TouK gives 200.
    statusCode: settings.statusCode ?? (settings.soap ? 200 : undefined),
    response: settings.response,
    responseHeaders: settings.responseHeaders,
    preserveHistory: settings.preserveHistory,
    meta: Object.keys(touk).length > 0 ? { touk } : undefined,
  });
}

export function withoutUnset<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
