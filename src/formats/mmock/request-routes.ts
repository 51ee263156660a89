import type { JournalEntry } from '../../engine/stores/journal-store.js';
import { CallJudge } from '../../engine/verification/call-judge.js';
import { isUnderWay } from '../../engine/verification/calls-under-way.js';
import { ofKind, Survey } from '../../engine/verification/survey.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import { stringifyJson } from '../../json/json.js';
import type { Reply } from '../../http/reply.js';
import { resultReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute, Feed } from '../compat/admin-route.js';
import { jsonOf } from '../compat/sent-entries.js';
import { Fields, type Findings } from '../reading/fields.js';
import { readRequest } from './definition.js';
import { transactionOf } from './transaction.js';
import { translateRequest } from './translate-request.js';

export function requestRoutes(pageSize: number): AdminRoute[] {
  const listing = (path: string, matched?: boolean): AdminRoute => ({
    method: 'GET',
    path: `/api/request/${path}`,
    handle: async (call) => transactions(call, await recorded(call, matched)),
  });
  return [
    listing('all'),
    listing('matched', true),
    listing('unmatched', false),
    { method: 'GET', path: '/api/request/all/:page', handle: (call) => page(call, pageSize) },
    {
      method: 'POST',
      path: '/api/request/verify',
      handle: async (call) => transactions(call, await matching(call)),
    },
    { method: 'POST', path: '/api/request/reset_match', handle: resetMatching },
    { method: 'GET', path: '/api/request/reset', handle: reset },
    { method: 'GET', path: '/echo', feed: echo, handle: () => resultReply('connect with a WebSocket', 400) },
  ];
}

const echo: Feed = ({ engine, port }, { send }) =>
  engine.journal.subscribe((entry, event) => {
    if (event === 'added' && entry.request.port === port) send(stringifyJson(transactionOf(entry, engine)));
  });

const recorded = async ({ server }: AdminCall, matched?: boolean): Promise<JournalEntry[]> =>
  (await server.engine.journal.read({ port: server.port, matched })).entries;

async function transactions({ server }: AdminCall, entries: JournalEntry[]): Promise<Reply> {
  const texts = await mapPaced(entries, (entry) => stringifyJson(transactionOf(entry, server.engine)));
  return textReply(200, `[${texts.join(',')}]`, 'application/json');
}

async function page(call: AdminCall, size: number): Promise<Reply> {
  const { page: number = '' } = call.params;
  if (!/^0*[1-9]\d*$/.test(number)) return resultReply('Invalid page', 400);
  const start = (Number(number) - 1) * size;
  return transactions(call, (await recorded(call)).slice(start, start + size));
}

/** The recorded calls that the `request` block in the body matches. */
async function matching({
  request,
  server: { engine, port, root, log },
}: AdminCall): Promise<JournalEntry[]> {
  const findings: Findings = { problems: [], warnings: [] };
  const block = new Fields(await jsonOf(request.text), findings);
  const filter = { port, ...translateRequest(readRequest(block)) };
  block.reportUnread();
  if (findings.problems.length > 0) throw new Refusal('invalid', findings.problems);
  for (const warning of findings.warnings) log.warn(formatProblem(warning));
  const judge = await CallJudge.compile(engine, filter, root, '');
  try {
    const calls = ofKind(await new Survey(engine.journal, judge).take(undefined), 'match');
    // A transaction holds the response, so there is none before that.
    return calls.map(({ entry }) => entry).filter((entry) => !isUnderWay(entry));
  } finally {
    judge.dispose();
  }
}

async function resetMatching(call: AdminCall): Promise<Reply> {
  await call.server.engine.journal.remove((await matching(call)).map(({ id }) => id));
  return resultReply('reset match');
}

async function reset({ server }: AdminCall): Promise<Reply> {
  await server.engine.journal.clear(server.port);
  return resultReply('reset');
}
