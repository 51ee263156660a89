import { isAbsolute } from 'node:path';
import type { StoredMock } from '../../model/mock-definition.js';
import { toukPath } from './paths.js';
import { HTTPS_READERS, METHODS, type ToukSettings } from './settings.js';
import { withoutUnset } from './to-definition.js';
import { toukMeta } from './touk-meta.js';

/** As much of any mock as TouK's terms can say. */
export function toSettings(mock: StoredMock): ToukSettings {
  const { imports, schema } = toukMeta(mock);
  const [method = '', ...otherMethods] = [mock.method ?? []].flat().map((name) => name.toUpperCase());
  const stores = Object.entries(typeof mock.https === 'object' ? mock.https : {}).filter(([key]) =>
    Object.hasOwn(HTTPS_READERS, key),
  );
  return withoutUnset<ToukSettings>({
    name: mock.name,
    port: mock.port,
    path: toukPath(mock.path),
    method: otherMethods.length === 0 && METHODS.includes(method) ? method : 'ANY_METHOD',
    predicate: mock.predicate,
    response: mock.response,
    responseHeaders: mock.responseHeaders,
    soap: mock.soap || mock.wsdl ? true : undefined,
    statusCode: mock.statusCode,
    schema:
      typeof mock.schema === 'string'
        ? (schema ?? (isAbsolute(mock.schema) ? mock.schema : undefined))
        : undefined,
    imports: Object.keys(imports).length > 0 ? imports : undefined,
    https: stores.length > 0 ? Object.fromEntries(stores) : undefined,
    maxUses: Math.abs(mock.maxUses ?? 0) < 2 ** 31 ? mock.maxUses : undefined,
    cyclic: mock.cyclic,
    preserveHistory: mock.preserveHistory,
  });
}
