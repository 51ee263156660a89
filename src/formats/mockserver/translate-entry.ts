import type { JsonObject } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { EntryFormat, EntrySource } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { ACTIONS } from './actions.js';
import { durationOf } from './duration.js';
import { normalForm } from './normal-form.js';
import { requestMatch } from './request-match.js';

const SUPPORTED = Object.keys(ACTIONS).join(', ');
const OTHER_ACTION = /^http(Response|Forward|Override)\w/;

export const entryFormat: EntryFormat = { translate, unknownKeys: 'fail' };

function translate(entry: Fields, source: EntrySource): MockDefinition {
  const id = entry.text('id') || undefined;
  const { method, match } = requestMatch(entry.object('httpRequest'));
  const unsupported = entry.keys.filter((key) => OTHER_ACTION.test(key) && entry.value(key) !== undefined);
  for (const key of unsupported)
    entry.fail(key, `is not supported; use one of ${SUPPORTED}, or a native mock with a script or template`);
  const actions = Object.entries(ACTIONS).filter(([key]) => entry.value(key) !== undefined);
  if (actions.length !== 1 && unsupported.length === 0) entry.fail([], `needs exactly one of ${SUPPORTED}`);
  const [answer] = actions.map(([key, action]) => action(entry.object(key), source));
  const maxUses = usesOf(entry);
  const ttl = timeToLiveOf(entry);

  const kept: JsonObject = { httpRequest: normalForm(entry.value('httpRequest')) };
  for (const [key] of actions) kept[key] = normalForm(entry.value(key));
  if (id !== undefined) kept.id = id;
  if (ttl !== undefined) kept.timeToLive = entry.value('timeToLive') ?? null;
  return {
    name: id,
    priority: entry.int('priority') || undefined,
    method,
    match,
    maxUses: maxUses || undefined,
    // No mock can have zero uses, but it can have expired.
    ttl: maxUses === 0 ? 0 : ttl,
    ...answer,
    meta: { mockserver: kept },
  };
}

function usesOf(entry: Fields): number | undefined {
  const times = entry.object('times');
  const remaining = times.int('remainingTimes');
  return times.flag('unlimited') || (remaining ?? -1) < 0 ? undefined : remaining;
}

function timeToLiveOf(entry: Fields): string | number | undefined {
  const life = entry.object('timeToLive');
  const duration = durationOf(life, 'timeToLive');
  const endDate = life.int('endDate');
  if (life.flag('unlimited')) return undefined;
  if (endDate) return Math.max(0, endDate - Date.now());
  return duration ?? (life.value('timeToLive') === undefined ? undefined : 0);
}
