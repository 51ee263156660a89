import { createHash } from 'node:crypto';
import type { Mock } from '../../engine/mock.js';
import { isRecord, type JsonObject, stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { CompatServer } from './admin-route.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** What a system's reader kept for its listings. */
export function keptFor(system: string, { meta }: MockDefinition): JsonObject | undefined {
  const kept = meta?.[system];
  return isRecord(kept) ? kept : undefined;
}

/** The mocks that a system's admin routes see: its own, and native ones on the mock port. In the order added. */
export function listedMocks(system: string, { engine, port }: CompatServer): Mock[] {
  return engine.mocks
    .list()
    .filter(({ definition }) => definition.port === port || keptFor(system, definition));
}

/** An id for clients that insist on a UUID. It follows from the name, so it outlives a reload. */
export function uuidOf(name: string): string {
  if (UUID.test(name)) return name;
  const hex = createHash('sha256').update(name).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

/** As much of a native mock as every system's listing can show. */
export function outlineOf({ method, path, statusCode = 200, body }: MockDefinition): {
  method?: string;
  path?: string;
  status: number;
  body?: string;
} {
  return {
    method: method && [method].flat().join('|'),
    path,
    status: statusCode,
    body: body === undefined || typeof body === 'string' ? body : stringifyJson(body),
  };
}
