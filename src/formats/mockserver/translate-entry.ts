import type { Reading, SourceFile } from '../../config/source-file.js';
import type { JsonObject } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { type EntryFormat, type EntrySource, readEntryFile } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { type Action, ACTIONS } from './actions.js';
import { durationOf } from './duration.js';
import { normalForm } from './normal-form.js';
import { openApiExpectation } from './openapi-expectation.js';
import { namesSpec, OpenApiSpecs, SPEC } from './openapi-specs.js';
import { requestMatch } from './request-match.js';

const OTHER_ACTION = /^http(Response|Forward|Override)\w/;

/** Reads a file of expectations. */
export async function readExpectations(source: SourceFile): Promise<Reading> {
  const entries = source.documents().map(({ value }) => value);
  const specs = await OpenApiSpecs.of(entries, source.root, source.baseDir);
  const reading = readEntryFile(source, entryFormatWith(specs));
  return specs.uploads ? { ...reading, files: specs.files } : reading;
}

/** `more` are the actions that only a running server can take. */
export const entryFormatWith = (specs: OpenApiSpecs, more: Record<string, Action> = {}): EntryFormat => ({
  translate: (entry, source) =>
    entry.keys.includes(SPEC)
      ? openApiExpectation(entry, specs)
      : translate(entry, source, specs, { ...ACTIONS, ...more }),
  unknownKeys: 'fail',
});

function whyNot(action: string): string {
  if (action.endsWith('ClassCallback'))
    return 'no Java class can be run; use a template, or a callback in the client';
  return action.endsWith('ObjectCallback')
    ? 'a callback needs its client to be connected; let the client add it, with --compat mockserver'
    : 'use a native mock with a script or template';
}

function translate(
  entry: Fields,
  source: EntrySource,
  specs: OpenApiSpecs,
  known: Record<string, Action>,
): MockDefinition {
  const id = entry.text('id') || undefined;
  const request = entry.object('httpRequest');
  const conditions = namesSpec(entry.value('httpRequest'))
    ? { conformsTo: specs.conditionOf(request) }
    : requestMatch(request);
  const actions = Object.entries(known).filter(([key]) => entry.value(key) !== undefined);
  const isKnown = (key: string): boolean =>
    actions.some(([name]) => name.toLowerCase() === key.toLowerCase());
  const unsupported = entry.keys.filter(
    (key) => OTHER_ACTION.test(key) && !isKnown(key) && entry.value(key) !== undefined,
  );
  for (const key of unsupported) entry.fail(key, `is not supported; ${whyNot(key)}`);
  if (actions.length !== 1 && unsupported.length === 0)
    entry.fail([], `needs exactly one of ${Object.keys(known).join(', ')}`);
  const [answer] = actions.map(([key, action]) => action(entry.object(key), source, entry));
  const maxUses = usesOf(entry);
  const ttl = timeToLiveOf(entry);

  const kept: JsonObject = { httpRequest: normalForm(entry.value('httpRequest')) };
  for (const [key] of actions) kept[key] = normalForm(entry.value(key));
  if (id !== undefined) kept.id = id;
  if (ttl !== undefined) kept.timeToLive = entry.value('timeToLive') ?? null;
  return {
    name: id,
    priority: entry.int('priority') || undefined,
    ...conditions,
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
