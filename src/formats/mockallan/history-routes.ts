import { mapPaced } from '../../base/pacer.js';
import type { JournalEntry } from '../../engine/stores/journal-store.js';
import type { JsonObject } from '../../json/json.js';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import { textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { pythonJson } from './python-json.js';
import { errorReply } from './replies.js';

/** The `call-args` paths are those of release 0.0.7 and of the Python client. */
export const HISTORY_ROUTES: AdminRoute[] = ['/request-body', '/call-args'].flatMap((path) => [
  { method: 'GET', path, handle: lastBody },
  { method: 'GET', path: `${path}-list`, handle: listCalls },
]);

const historyOf = async ({ server: { engine, port } }: AdminCall): Promise<JournalEntry[]> =>
  (await engine.journal.read({ port })).entries;

async function listCalls(call: AdminCall): Promise<Reply> {
  const items = await mapPaced(await historyOf(call), (entry) => pythonJson(itemOf(entry)));
  return textReply(200, `{"items": [${items.join(', ')}]}`, 'application/json');
}

async function lastBody(call: AdminCall): Promise<Reply> {
  const { request } = (await historyOf(call)).at(-1) ?? {};
  if (!request)
    return errorReply(409, 'assertion-error', 'No request was performed by the software under test');
  const type = findHeader(request.rawHeaders, 'content-type');
  // A caller's HTML must not run as a page of the origin that has the admin routes.
  const headers = ['content-security-policy', 'sandbox', ...(type ? ['content-type', type] : [])];
  return { status: 200, headers, body: request.body };
}

function itemOf({ time, request: data, reply }: JournalEntry): JsonObject {
  const { rawPath, text } = new MockRequest(data);
  return {
    'date-time': new Date(time).toISOString().replace(/\.\d+/, ''),
    request: `${data.method} ${rawPath} ${text}`,
    response: `${reply.status} ${reply.body.toString()}`,
  };
}
