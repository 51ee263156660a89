import { hasExpired, type Mock } from '../../engine/mock.js';
import { Refusal } from '../../base/errors.js';
import { isRecord, type JsonObject } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { CompatServer } from '../compat/admin-route.js';
import { keptFor, listedMocks, outlineOf, uuidOf } from '../compat/listed-mocks.js';
import { normalForm } from './normal-form.js';

const kept = (definition: StoredMock): JsonObject =>
  keptFor('mockserver', definition) ?? fromNative(definition);

function fromNative(definition: StoredMock): JsonObject {
  const { method = '', path = '', status, body = '' } = outlineOf(definition);
  return {
    httpRequest: normalForm({ method, path }),
    httpResponse: normalForm({ statusCode: status, body }),
  };
}

export const allExpectations = (server: CompatServer): Mock[] => listedMocks('mockserver', server);

function idOf({ definition }: Mock): string {
  const { id } = kept(definition);
  return typeof id === 'string' ? id : uuidOf(definition.name);
}

export function httpRequestOf({ definition }: Mock): JsonObject {
  const { httpRequest } = kept(definition);
  return isRecord(httpRequest) ? httpRequest : {};
}

export const findExpectation = (id: string, server: CompatServer): Mock | undefined =>
  server.engine.mocks.find(id) ?? allExpectations(server).find((mock) => idOf(mock) === id);

/** @throws Refusal */
export function getExpectation(id: string, server: CompatServer): Mock {
  const mock = findExpectation(id, server);
  if (!mock) throw new Refusal('invalid', `No expectation found with id ${id}`);
  return mock;
}

export function toExpectation(mock: Mock, uses = 0): object {
  const { timeToLive = { unlimited: true }, ...rest } = kept(mock.definition);
  const times = mock.maxUses === undefined ? { unlimited: true } : { remainingTimes: mock.maxUses - uses };
  return { ...rest, id: idOf(mock), priority: mock.priority, timeToLive, times };
}

/** Those that can still answer, in the order in which they are tried. */
export async function activeExpectations(
  mocks: readonly Mock[],
  { engine }: CompatServer,
): Promise<object[]> {
  const ordered = mocks.toSorted((a, b) => b.priority - a.priority);
  const uses = await engine.turns.uses(ordered.map(({ id }) => id));
  return ordered.flatMap((mock, at) => {
    const used = (uses[at] ?? 0) % (mock.cyclic ? (mock.maxUses ?? Infinity) : Infinity);
    return hasExpired(mock, engine.clock) || used >= (mock.maxUses ?? Infinity)
      ? []
      : [toExpectation(mock, used)];
  });
}
