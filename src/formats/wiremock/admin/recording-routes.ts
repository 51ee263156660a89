import { isUtf8 } from 'node:buffer';
import { groupBy } from '../../../base/group-by.js';
import { mapPaced } from '../../../base/pacer.js';
import type { JournalEntry } from '../../../engine/stores/journal-store.js';
import type { Reply } from '../../../http/reply.js';
import { MockRequest } from '../../../http/request.js';
import { isRecord, type Json, type JsonObject, stringifyJson } from '../../../json/json.js';
import { withoutHeaders } from '../../../respond/headers/raw-headers.js';
import type { CompatServer } from '../../compat/admin-route.js';
import { eventIdOf, headersOf } from './logged.js';
import type { Mappings } from './mappings.js';
import { AdminError, DONE, type Handlers, json, listReply, sentObject } from './replies.js';
import { allCalls, callsMatching } from './request-routes.js';

type Recorded = JsonObject & { name: string };

const OF_THE_TRANSFER = [
  'content-length',
  'content-encoding',
  'transfer-encoding',
  'connection',
  'keep-alive',
];

const objectOf = (value: Json | undefined): JsonObject => (isRecord(value) ? value : {});

function bodyPatternOf(request: MockRequest, { matcher = 'auto', ...settings }: JsonObject): JsonObject {
  const { text, data, mediaType } = request;
  const { caseInsensitive = false, ignoreArrayOrder = true, ignoreExtraElements = true } = settings;
  const isKind = (name: string, type: string): boolean =>
    matcher === name || (matcher === 'auto' && mediaType.type.includes(type));
  if (isKind('anything', 'multipart')) return { anything: 'anything' };
  if (!isUtf8(data.body)) return { binaryEqualTo: data.body.toString('base64') };
  if (isKind('equalToJson', 'json') && request.json !== undefined)
    return { equalToJson: text, ignoreArrayOrder, ignoreExtraElements };
  return isKind('equalToXml', 'xml') ? { equalToXml: text } : { equalTo: text, caseInsensitive };
}

function recordedMapping(
  { request: data, reply: { status, headers, body } }: JournalEntry,
  spec: JsonObject,
): Recorded {
  const request = new MockRequest(data);
  const query = [...request.query].map(
    ([name, values]) => [name, { hasExactly: values.map((equalTo) => ({ equalTo })) }] as const,
  );
  const captured = Object.entries(objectOf(spec.captureHeaders)).flatMap(([name, settings]) => {
    const [equalTo] = request.headers.get(name.toLowerCase()) ?? [];
    return equalTo === undefined ? [] : [[name, { equalTo, ...objectOf(settings) }] as const];
  });
  return {
    name: request.segments
      .join('_')
      .replace(/[^\w.-]/g, '')
      .toLowerCase(),
    request: {
      ...(query.length > 0
        ? { urlPath: request.rawPath, queryParameters: Object.fromEntries(query) }
        : { url: data.url }),
      method: data.method,
      ...(captured.length > 0 && { headers: Object.fromEntries(captured) }),
      ...(data.body.length > 0 && {
        bodyPatterns: [bodyPatternOf(request, objectOf(spec.requestBodyPattern))],
      }),
    },
    response: {
      status,
      ...(body.length > 0 && {
        [isUtf8(body) ? 'body' : 'base64Body']: body.toString(isUtf8(body) ? 'utf8' : 'base64'),
      }),
      headers: headersOf(withoutHeaders(headers, OF_THE_TRANSFER)),
    },
    persistent: spec.persist !== false,
  };
}

/** Calls that were alike are answered in turn, as a scenario. */
function inTurn(alike: Recorded[], number: number): JsonObject[] {
  if (alike.length === 1) return alike;
  const scenarioName = `scenario-${number}-${alike[0]?.name.replaceAll('_', '-')}`;
  return alike.map((mapping, at) => ({
    ...mapping,
    scenarioName,
    requiredScenarioState: at === 0 ? 'Started' : `${scenarioName}-${at + 1}`,
    ...(at < alike.length - 1 && { newScenarioState: `${scenarioName}-${at + 2}` }),
  }));
}

export function recordingRoutes(mappings: Mappings): Handlers {
  let status: 'NeverStarted' | 'Recording' | 'Stopped' = 'NeverStarted';
  let recording: { spec: JsonObject; earlier: Set<string>; proxyId?: string } | undefined;

  async function snapshot(
    spec: JsonObject,
    server: CompatServer,
    earlier?: ReadonlySet<string>,
  ): Promise<Reply> {
    const { ids, allowNonProxied, ...pattern } = objectOf(spec.filters);
    const calls = (await callsMatching(pattern, server))
      .filter(
        ({ notes, reply }) =>
          reply.status >= 200 && (allowNonProxied === true || notes?.proxiedTo !== undefined),
      )
      .filter(
        (entry) => !earlier?.has(eventIdOf(entry)) && (!Array.isArray(ids) || ids.includes(eventIdOf(entry))),
      );
    const cut = calls.find(({ truncated }) => truncated);
    if (cut)
      throw new AdminError(
        422,
        10,
        `the journal holds only a part of ${cut.request.url}; raise --max-journal-size`,
      );
    const recorded = await mapPaced(calls, (entry) => recordedMapping(entry, spec));
    let scenarios = 0;
    const distinct = [...groupBy(recorded, ({ request }) => stringifyJson(request)).values()].flatMap(
      (alike) =>
        spec.repeatsAsScenarios === false
          ? alike.slice(-1)
          : inTurn(alike, (scenarios += Number(alike.length > 1))),
    );
    const added = (await mappings.put(distinct, 'refuse')).reverse();
    if (spec.outputFormat === 'IDS') return json({ ids: added.map(({ id }) => id) });
    return listReply('mappings', added, (mapping) => mapping);
  }

  return {
    'GET /recordings/status': () => json({ status }),
    'POST /recordings/snapshot': async (call) => snapshot(await sentObject(call), call.server),
    async 'POST /recordings/start'(call) {
      const spec = await sentObject(call);
      if (recording) return DONE;
      const { targetBaseUrl: proxyBaseUrl } = spec;
      const earlier = new Set((await allCalls(call.server)).map(eventIdOf));
      const [proxy] = proxyBaseUrl ? await mappings.put([{ response: { proxyBaseUrl } }], 'refuse') : [];
      [status, recording] = ['Recording', { spec, earlier, proxyId: proxy?.id }];
      return DONE;
    },
    async 'POST /recordings/stop'({ server }) {
      if (!recording) throw new AdminError(400, 30, 'Not currently recording.');
      const { spec, earlier, proxyId = '' } = recording;
      [status, recording] = ['Stopped', undefined];
      await mappings.remove([mappings.find(proxyId) ?? []].flat());
      return snapshot(spec, server, earlier);
    },
  };
}
