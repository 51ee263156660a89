import type { Call } from '../../../control/api-types.js';
import { ApiError, getJson, itemPath } from '../api/request.js';
import { go, place } from '../shell/location.js';
import { formatClock, formatDay } from '../text/figures.js';

/** What addresses and drafts call a call. Ids start again with each run of the server, so its time is part of it. */
export const callKey = ({ id, time }: Pick<Call, 'id' | 'time'>): string =>
  `${id}-${Date.parse(time).toString(36)}`;

export const idOfKey = (key: string): string => key.replace(/-\w+$/, '');

/**
 * A bare id, as a person types it, means the call that has it now. The page's address then gets the whole key.
 * @throws ApiError
 */
export async function getCall(key: string): Promise<Call> {
  const id = idOfKey(key);
  const call = await getJson<Call>(itemPath('calls', id)).catch((error: unknown) => {
    throw key !== id && error instanceof ApiError && error.status === 404 ? gone(key) : error;
  });
  if (key === id) completeAddress(id, callKey(call));
  else if (key !== callKey(call)) throw gone(key);
  return call;
}

/** The words stay true when a new call gets the id. */
function gone(key: string): ApiError {
  const time = new Date(parseInt(key.slice(key.lastIndexOf('-') + 1), 36));
  const when = time.toJSON() ? ` of ${formatDay(time)} ${formatClock(time.toJSON())}` : '';
  return new ApiError(
    404,
    `the call${when} belongs to an earlier run of the server, or was dropped or cleared`,
  );
}

function completeAddress(id: string, key: string): void {
  const now = place.peek();
  if (now.view === 'calls' && now.item === id) go({ ...now, item: key }, 'replace');
  else if (now.query.call === id) go({ ...now, query: { ...now.query, call: key } }, 'replace');
}
