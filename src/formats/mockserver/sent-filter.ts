import { Draft } from '../../engine/draft.js';
import { MockRequest } from '../../http/request.js';
import type { Mock } from '../../engine/mock.js';
import type { JournalEntry } from '../../engine/stores/journal-store.js';
import { CallJudge } from '../../engine/verification/call-judge.js';
import { callsUnderWay } from '../../engine/verification/calls-under-way.js';
import { ofKind, Survey } from '../../engine/verification/survey.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import { isRecord, type Json, type JsonObject } from '../../json/json.js';
import type { AdminCall, CompatServer } from '../compat/admin-route.js';
import { Fields, type Findings } from '../reading/fields.js';
import { getExpectation, httpRequestOf } from './expectations.js';
import { normalForm } from './normal-form.js';
import { namesSpec, OpenApiSpecs } from './openapi-specs.js';
import { type RequestConditions, requestMatch } from './request-match.js';
import { sentJson } from './sent-json.js';

/** Reads an admin route's JSON as strictly as MockServer does. @throws Refusal */
export function readStrictly<T>(
  value: Json | undefined,
  { log }: CompatServer,
  read: (fields: Fields) => T,
): T {
  const findings: Findings = { problems: [], warnings: [] };
  const fields = new Fields(value, findings);
  const result = read(fields);
  fields.reportUnread('fail');
  if (findings.problems.length > 0) throw new Refusal('invalid', findings.problems);
  for (const warning of findings.warnings) log.warn(formatProblem(warning));
  return result;
}

export const conditionsOf = (httpRequest: Json, server: CompatServer): RequestConditions =>
  readStrictly(httpRequest, server, requestMatch);

/** What `clear` and `retrieve` are to pick. */
export interface SentFilter {
  /** In normal form. Empty: everything. */
  httpRequest: JsonObject;
  /** Where the filter is an id. */
  expectation?: Mock;
}

/** @throws Refusal */
export async function sentFilter(call: AdminCall): Promise<SentFilter> {
  const { request, server } = call;
  // The npm client sends two quotes for nothing.
  const sent = (request.text.trim() && (await sentJson(call))) || {};
  if (isRecord(sent) && typeof sent.id === 'string' && sent.httpRequest === undefined) {
    const expectation = getExpectation(sent.id, server);
    return { httpRequest: httpRequestOf(expectation), expectation };
  }
  const httpRequest = isRecord(sent) ? (sent.httpRequest ?? sent) : sent;
  if (!namesSpec(httpRequest)) conditionsOf(httpRequest, server);
  return { httpRequest: normalForm(httpRequest) };
}

/** Oldest first, and then those that are not answered yet. */
export async function callsMatching(
  { httpRequest }: SentFilter,
  server: CompatServer,
): Promise<JournalEntry[]> {
  const { engine, port, root } = server;
  if (namesSpec(httpRequest)) return conformingCalls(httpRequest, server);
  if (Object.keys(httpRequest).length === 0)
    return [
      ...(await engine.journal.read({ port })).entries,
      ...callsUnderWay(engine.journal).within({ port }),
    ];
  const judge = await CallJudge.compile(engine, { port, ...conditionsOf(httpRequest, server) }, root, '');
  try {
    return ofKind(await new Survey(engine.journal, judge).take(undefined), 'match').map(({ entry }) => entry);
  } finally {
    judge.dispose();
  }
}

async function conformingCalls(httpRequest: JsonObject, server: CompatServer): Promise<JournalEntry[]> {
  const specs = await OpenApiSpecs.of([httpRequest], server.root);
  const conformsTo = readStrictly(httpRequest, server, (fields) => specs.conditionOf(fields));
  const draft = await Draft.compile(server.engine, { ...server.input({ conformsTo }), files: specs.uploads });
  try {
    const calls: JournalEntry[] = [];
    for (const entry of await callsMatching({ httpRequest: {} }, server))
      if ((await draft.match(new MockRequest(entry.request))).mismatches.length === 0) calls.push(entry);
    return calls;
  } finally {
    draft.dispose();
  }
}
