import { FieldError } from '../base/errors.js';
import type { Files } from '../base/files.js';
import type { MockDefinition, StoredMock } from '../model/mock-definition.js';
import { wsdlFields } from '../model/schema/mock-schema.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import type { Service } from './compile-service.js';
import type { ServiceTypes } from './service-types.js';

/** The kinds of description: the field of a mock that names the file, and its readers, loaded on first use. */
const KINDS = [
  {
    field: 'wsdl',
    load: () => import('../soap/wsdl-service.js'),
    loadTypes: () => import('../soap/types/wsdl-types.js'),
  },
] as const;

/** The file that describes the mock's service, if it has one. */
export function descriptionFile(definition: MockDefinition): string | undefined {
  return KINDS.map(({ field }) => definition[field]).find((path) => typeof path === 'string');
}

/** The TypeScript types of the mock's service. */
export async function describedTypes(definition: MockDefinition, files: Files): Promise<ServiceTypes> {
  for (const { field, loadTypes } of KINDS) {
    const path = definition[field];
    if (path !== undefined) return (await loadTypes()).declare(path, definition, files);
  }
  throw new Error('the mock names no description of a service');
}

/** Undefined for a mock that names no description. */
export async function describedService(
  definition: StoredMock,
  context: CompileContext,
): Promise<Service | undefined> {
  for (const { field, load } of KINDS) {
    const path = definition[field];
    if (path === undefined) continue;
    const [{ describe }, { compileService }] = await Promise.all([load(), import('./compile-service.js')]);
    return compileService(await describe(path, definition, context), definition, context);
  }
  const stray = Object.keys(wsdlFields).find((key) => key in definition);
  if (!stray) return undefined;
  throw new FieldError([stray], 'means something only beside wsdl; name the WSDL file, or remove this field');
}
