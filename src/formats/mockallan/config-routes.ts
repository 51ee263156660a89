import { formatProblem, messageOf, type Problem, Refusal } from '../../base/errors.js';
import type { Json, JsonObject } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { parseLongJson } from '../../config/offload/common-tasks.js';
import type { Reply } from '../../http/reply.js';
import { emptyReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute, CompatServer } from '../compat/admin-route.js';
import { keptFor, outlineOf } from '../compat/listed-mocks.js';
import { Fields, type Findings } from '../reading/fields.js';
import { MISSING, readStubs } from './read-stubs.js';
import { errorReply, FACTORY_DEFAULT, okReply } from './replies.js';

/** The second path is the one in mockallan's documentation. */
export const CONFIG_ROUTES: AdminRoute[] = ['/config', '/configure'].flatMap((path) => [
  { method: 'GET', path, handle: ({ server }) => okReply(configurationOf(server)) },
  { method: 'PUT', path, handle: replaceConfiguration },
]);

function configurationOf({ engine, port }: CompatServer): JsonObject {
  const mocks = engine.mocks.definitions().filter((mock) => mock.port === port);
  const fallback = mocks.find((mock) => mock.default);
  return {
    defaults: { response: (fallback && stubOf(fallback).response) ?? FACTORY_DEFAULT },
    endpoints: mocks.filter((mock) => !mock.default).map(stubOf),
  };
}

/** Of a mock that was made in another way, as much as a stub can say. */
function stubOf(mock: StoredMock): JsonObject {
  const { method = '*', path = '*', status } = outlineOf(mock);
  const { headers = {}, body = '' } = mock;
  const sent = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== null));
  return (
    keptFor('mockallan', mock) ?? {
      request: { method, path },
      response: { status_code: status, headers: sent, body },
    }
  );
}

async function replaceConfiguration({ request, server }: AdminCall): Promise<Reply> {
  let value: Json;
  try {
    value = await parseLongJson(request.text);
  } catch (error) {
    return errorReply(400, 'json-decode-error', 'Error decoding JSON object', messageOf(error));
  }
  const findings: Findings = { problems: [], warnings: [] };
  const root = new Fields(value, findings);
  const mocks = readStubs(root, true);
  root.reportUnread();
  if (root.value('defaults') === undefined && root.value('endpoints') === undefined)
    root.fail('defaults', `${MISSING}; send defaults, endpoints or both`);
  if (findings.problems.length > 0) return refused(findings.problems);
  try {
    const add = mocks.map(({ definition }) => server.input(definition));
    await server.engine.mocks.change({ clear: { port: server.port }, add });
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'invalid') return refused(error.problems);
    throw error;
  }
  for (const warning of findings.warnings) server.log.warn(formatProblem(warning));
  return emptyReply(204);
}

function refused(problems: readonly Problem[]): Reply {
  const detail = problems.map(formatProblem).join('\n');
  return problems.every(({ message }) => message.startsWith(MISSING))
    ? errorReply(400, 'missing-property-error', 'Missing required property', detail)
    : errorReply(400, 'unexpected-property-error', 'Unexpected property', detail);
}
