import type { Engine } from '../../engine/engine.js';
import { Refusal } from '../../base/errors.js';
import type { CallPaging, CallQuery } from '../api-types.js';
import { findCalls } from '../find-calls.js';
import {
  anyText,
  oneOf,
  portNumber,
  readPathParameter,
  readQuery,
  trueOrFalse,
  wholeNumber,
} from '../http/query.js';
import { rawPathOf } from '../../http/url-parts.js';
import { sendReport } from '../http/send-report.js';
import type { Handler, RouteContext } from '../route.js';
import { showCall, summarizeCall } from '../show-call.js';
import { withRenames } from '../with-renames.js';
import { PORT_QUERY } from './mocks.js';

export const MOCK_CALLS_QUERY = {
  port: portNumber,
  matched: trueOrFalse,
  method: anyText,
  path: anyText,
  status: statusOrClass,
  search: anyText,
  after: wholeNumber(0),
  before: wholeNumber(0),
  limit: wholeNumber(0),
  order: oneOf('oldest', 'newest'),
  summary: trueOrFalse,
};

export const CALLS_QUERY = { mock: anyText, ...MOCK_CALLS_QUERY };

export const listCalls: Handler = (ctx, { engine }) =>
  sendPage(ctx, engine, readQuery(ctx.querystring, CALLS_QUERY));

export const listMockCalls: Handler = (ctx, { engine }) => {
  const mock = engine.mocks.get(ctx.params.name ?? '').definition.name;
  return sendPage(ctx, engine, { ...readQuery(ctx.querystring, MOCK_CALLS_QUERY), mock });
};

export const getCall: Handler = async (ctx, { engine }) => {
  const id = readPathParameter(ctx.params, 'id', wholeNumber(1));
  const entry = (await engine.journal.read()).entries.findLast((candidate) => candidate.id === id);
  if (!entry)
    throw new Refusal('not-found', `the journal holds no call ${id}; it may have been dropped or cleared`);
  return withRenames(engine.mocks, showCall)(entry);
};

export const clearCalls: Handler = (ctx, { engine }) =>
  engine.journal.clear(readQuery(ctx.querystring, PORT_QUERY).port);

async function sendPage(
  ctx: RouteContext,
  engine: Engine,
  query: CallQuery & { summary?: boolean },
): Promise<void> {
  const { entries, ...totals } = await findCalls(engine, query);
  const { after = 0, before = Infinity, limit, order, summary } = query;
  const inRange = entries.filter(({ id }) => id > after && id < before);
  const page = (order === 'newest' ? inRange.reverse() : inRange).slice(0, limit);
  const last = page.length < inRange.length ? page.at(-1) : undefined;
  sendReport(
    ctx,
    { ...totals, next: last && nextPage(ctx, order, last.id) },
    page,
    withRenames<object>(engine.mocks, summary ? summarizeCall : showCall),
  );
}

function nextPage(
  { originalUrl, querystring }: RouteContext,
  order: CallPaging['order'],
  lastId: number,
): string {
  // It still has a space's prefix.
  const path = rawPathOf(originalUrl);
  const query = new URLSearchParams(querystring);
  query.set(order === 'newest' ? 'before' : 'after', String(lastId));
  return `${path}?${query.toString()}`;
}

function statusOrClass(text: string): string {
  if (/^(0|[1-9](\d\d|xx))$/i.test(text)) return text.toLowerCase();
  throw new Error(`must be a status such as 404, or a class such as 5xx, not "${text}"`);
}
