import { isRecord, type JsonObject } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { keptFor, outlineOf } from '../compat/listed-mocks.js';
import { Fields, valueOf } from '../reading/fields.js';
import { type MmockDefinition, readDefinition } from './definition.js';
import { mmockState } from './scenario-states.js';

const BLOCKS = new Set(['request', 'response', 'callback', 'control', 'scenario']);

const isUnset = (key: string, value: unknown): boolean =>
  !value || (value === '0s' && /^(delay|timeout)$/.test(key));

/** Without the fields that are unset. */
export function sparse(block: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(block).flatMap(([key, value]) => {
      if (!BLOCKS.has(key) || !isRecord(value)) return isUnset(key, value) ? [] : [[key, value]];
      const inner = sparse(value);
      return Object.keys(inner).length > 0 ? [[key, inner]] : [];
    }),
  ) as JsonObject;
}

/** What a native mock keeps, so that the admin API can list it as it was written. */
export const listingMeta = (definition: MmockDefinition): JsonObject => ({ mmock: sparse(definition) });

export function uriOf({ meta, name }: StoredMock): string {
  const uri = valueOf(meta?.mmock, 'URI');
  return typeof uri === 'string' ? uri : name;
}

export function listingOf(mock: StoredMock): MmockDefinition {
  const written = keptFor('mmock', mock) ?? fromNative(mock);
  return readDefinition(new Fields(written, { problems: [], warnings: [] }), uriOf(mock));
}

/** Of a mock that was made in another way, as much as a definition can say. */
function fromNative(mock: StoredMock): JsonObject {
  const { description = '', headers = {}, priority = 0 } = mock;
  const { method = '*', path = '*', status, body = '' } = outlineOf(mock);
  const { name = '', requiredState = [], newState = '' } = mock.scenario ?? {};
  return {
    description,
    request: { method, path },
    response: { statusCode: status, headers, body },
    control: {
      priority,
      scenario: {
        name,
        requiredState: [requiredState].flat().map(mmockState),
        newState: mmockState(newState),
      },
    },
  };
}
