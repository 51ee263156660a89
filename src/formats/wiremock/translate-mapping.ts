import type { JsonObject } from '../../json/json.js';
import { type MockDefinition, type ScenarioDefinition, START_STATE } from '../../model/mock-definition.js';
import type { Fields } from '../reading/fields.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import type { Origin } from './options.js';
import { translateRequest } from './request/translate-request.js';
import { translateResponse } from './response/translate-response.js';

const USUAL_PRIORITY = 5;
const STARTED = 'Started';

export const isUuid = (text: string): boolean => /^[\da-f]{1,8}(-[\da-f]{1,4}){3}-[\da-f]{1,12}$/i.test(text);

/** From WireMock's name of a state to ours, and back. */
export const swappedState = (state: string): string =>
  state === STARTED ? START_STATE : state === START_STATE ? STARTED : state;

/** The mock is named by the mapping's id. `usualId` is for a mapping that has none. */
export function translateMapping(mapping: Fields, origin: Origin, usualId: string): MockDefinition {
  const [ownId, uuid] = [mapping.text('id'), mapping.text('uuid')];
  const id = (ownId ?? uuid ?? usualId).toLowerCase();
  if (!isUuid(id)) mapping[origin.isStrict ? 'fail' : 'warn']('id', 'must be a UUID');
  for (const key of ['$schema', 'persistent', 'insertionIndex', 'metadata']) mapping.value(key);
  const name = mapping.text('name');
  const request = mapping.object('request');
  const stubHeaders = { 'Matched-Stub-Id': id, 'Matched-Stub-Name': name?.replace(/[^ -~]/gu, '?') };
  const kept = { mapping: listingOf(mapping, id), settings: origin.settings };
  return withoutEmpty({
    name: id,
    description: name,
    priority: USUAL_PRIORITY - (mapping.int('priority') ?? USUAL_PRIORITY) || undefined,
    ...translateRequest(request, origin.isStrict),
    scenario: scenarioOf(mapping),
    ...translateResponse(mapping, origin, withoutEmpty(stubHeaders) as Record<string, string>),
    cors: origin.cors || undefined,
    meta: { wiremock: withoutEmpty(kept) as JsonObject },
  });
}

function scenarioOf(mapping: Fields): ScenarioDefinition | undefined {
  const name = mapping.text('scenarioName');
  const [requiredState, newState] = ['requiredScenarioState', 'newScenarioState'].map((key) => {
    const state = mapping.text(key);
    if (state !== undefined && !name) mapping.warn(key, 'has no effect without a scenarioName');
    return state && swappedState(state);
  });
  return name ? withoutEmpty({ name, requiredState, newState }) : undefined;
}

/** As WireMock shows a mapping, with its defaults. */
function listingOf(mapping: Fields, id: string): JsonObject {
  const { $schema: _schema, insertionIndex: _index, id: _id, ...written } = mapping.written;
  const [request = {}, response = {}] = [written.request, written.response] as (JsonObject | undefined)[];
  return {
    id,
    ...written,
    request: { ...request, method: request?.method ?? 'ANY' },
    response: { ...response, status: Number(response?.status) || 200 },
    uuid: id,
  };
}
