import type { Call } from '../../../control/api-types.js';
import { ApiError, getJson, itemPath } from '../api/request.js';
import { go, place } from '../shell/location.js';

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
  const call = await getJson<Call>(itemPath('calls', id));
  if (key === id) completeAddress(id, callKey(call));
  else if (key !== callKey(call))
    throw new ApiError(404, `this call was made in an earlier run of the server; call ${id} is now another`);
  return call;
}

function completeAddress(id: string, key: string): void {
  const now = place.peek();
  if (now.view === 'calls' && now.item === id) go({ ...now, item: key }, 'replace');
  else if (now.query.call === id) go({ ...now, query: { ...now.query, call: key } }, 'replace');
}
