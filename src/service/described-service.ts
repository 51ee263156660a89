import { FieldError } from '../base/errors.js';
import type { Files } from '../base/files.js';
import type { MockDefinition, StoredMock } from '../model/mock-definition.js';
import { serviceFields } from '../model/schema/mock-schema.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import type { Service } from './compile-service.js';
import type { ServiceTypes } from './service-types.js';

/** The kinds of description: the field of a mock that names the file, and its readers, loaded on first use. */
const KINDS = [
  {
    field: 'wsdl',
    load: () => import('../soap/wsdl-service.js'),
    loadTypes: () => import('../soap/types/wsdl-types.js'),
    ownFields: ['service', 'servicePort'],
  },
  {
    field: 'openapi',
    load: () => import('../openapi/openapi-service.js'),
    loadTypes: () => import('../openapi/types/openapi-types.js'),
    ownFields: ['remember'],
  },
] as const;

/** The file that describes the mock's service, if it has one. */
export function descriptionFile(definition: MockDefinition): string | undefined {
  return KINDS.map(({ field }) => definition[field]).find((path) => typeof path === 'string');
}

/** The mock's `path` as a pattern. The operations of an OpenAPI file are served below it. */
export function servedPath({ path, openapi }: MockDefinition): string | undefined {
  return openapi === undefined || path === undefined || /\/\*[^/]*$/.test(path)
    ? path
    : path.replace(/\/?$/, '/*');
}

/** What is wrong with the mock's description, beyond what a start has the time to find. */
export async function describedFlaws(definition: MockDefinition, files: Files): Promise<string[]> {
  if (definition.openapi === undefined) return [];
  return (await import('../openapi/check-api.js')).findFlaws(definition.openapi, definition, files);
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
  const service = await ownService(definition, context);
  if (!definition.conformsTo) return service;
  return (await import('./conforms-to.js')).conformingOnly(
    service,
    definition.conformsTo,
    definition,
    context,
  );
}

async function ownService(definition: StoredMock, context: CompileContext): Promise<Service | undefined> {
  const [kind, second] = KINDS.filter(({ field }) => definition[field] !== undefined);
  if (kind && second)
    throw new FieldError([second.field], `does not go with ${kind.field}; give each a mock of its own`);
  for (const { field, ownFields } of KINDS) {
    const stray = ownFields.find((key) => field !== kind?.field && key in definition);
    if (stray) throw strayField(stray, field);
  }
  const path = descriptionFile(definition);
  if (!kind || path === undefined) {
    const stray = Object.keys(serviceFields).find((key) => key in definition);
    if (stray) throw strayField(stray, 'wsdl or openapi');
    return undefined;
  }
  const [{ describe }, { compileService }] = await Promise.all([kind.load(), import('./compile-service.js')]);
  return compileService(await describe(path, definition, context), definition, context);
}

const strayField = (field: string, needed: string): FieldError =>
  new FieldError([field], `means something only beside ${needed}; name the file, or remove this field`);
