import type { Times, Verdict } from '../../engine/verification/verification.js';
import { verify } from '../../engine/verification/verify.js';
import { Refusal, TextSyntaxError } from '../../base/errors.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { Reply } from '../../http/reply.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { errorReply, okReply } from './replies.js';
import { validatorOf } from './validator-of.js';

const AT_LEAST_ONCE: Times = { atLeast: 1 };

export const ASSERTION_ROUTES: AdminRoute[] = [
  { method: 'GET', path: '/assert-called', handle: (call) => assertCalled(call, AT_LEAST_ONCE) },
  { method: 'GET', path: '/assert-called-once', handle: (call) => assertCalled(call, 1) },
  { method: 'POST', path: '/assert-called-with', handle: (call) => assertCalledWith(call, AT_LEAST_ONCE) },
  { method: 'POST', path: '/assert-called-once-with', handle: (call) => assertCalledWith(call, 1) },
  { method: 'GET', path: '/request-count', handle: countRequests },
  { method: 'GET', path: '/call-count', handle: countRequests },
];

function endpointOf({ request: { query } }: AdminCall): { method: string; path: string } {
  return { method: query.get('method')?.[0] ?? '', path: query.get('path')?.[0] ?? '' };
}

function missingParameter(call: AdminCall): Reply | undefined {
  const [name] = Object.entries(endpointOf(call)).find(([, value]) => value === '') ?? [];
  if (name === undefined) return undefined;
  return errorReply(
    400,
    'missing-query-param',
    'Missing query parameter',
    `Query parameter \`'${name}'\` not found.`,
  );
}

function callsTo(call: AdminCall, times: Times, body?: MatchDefinition): Promise<Verdict> {
  const { engine, port, root } = call.server;
  const { method, path } = endpointOf(call);
  // The Python client does not encode the path, so it may arrive decoded.
  const anyOf = [{ url: { equals: path } }, { url: { startsWith: `${path}?` } }, { path: { equals: path } }];
  const match = { method: { equals: method, ignoreCase: false }, anyOf, allOf: body && [body] };
  return verify(engine, { port, match, times }, { root });
}

async function assertCalled(call: AdminCall, times: Times, body?: MatchDefinition): Promise<Reply> {
  const missing = missingParameter(call);
  if (missing) return missing;
  const { ok, outcome, count, message } = await callsTo(call, times, body);
  const { method, path } = endpointOf(call);
  const title = `Assertion request ${call.request.data.method} ${call.request.path}`;
  const shown = body ? Number(ok) : count;
  if (ok) {
    const detail = `${method} ${path} called ${shown} times.`;
    return okReply({ status: 200, type: 'assertion-success', title: `${title} succeeded`, detail });
  }
  const detail = `Expected ${method} ${path} to be called 1 times. Called ${shown} times.`;
  return errorReply(409, 'assertion-error', `${title} failed`, outcome === 'failed' ? detail : message);
}

async function assertCalledWith(call: AdminCall, times: Times): Promise<Reply> {
  const { kind, match } = validatorOf(call.request);
  try {
    return await assertCalled(call, times, match());
  } catch (error) {
    const isBadValidator =
      error instanceof TextSyntaxError || (error instanceof Refusal && error.kind === 'invalid');
    if (!isBadValidator) throw error;
    const title = `${kind} assertion request POST ${call.request.path} failed`;
    return errorReply(
      400,
      `${kind.toLowerCase()}-error`,
      title,
      error.message.replaceAll('match.allOf[0].', ''),
    );
  }
}

async function countRequests(call: AdminCall): Promise<Reply> {
  const endpoint = endpointOf(call);
  if (endpoint.method === '' && endpoint.path === '') {
    const { engine, port } = call.server;
    return okReply({ status: 200, request_count: (await engine.journal.read({ port })).total });
  }
  const missing = missingParameter(call);
  if (missing) return missing;
  return okReply({ status: 200, request_count: (await callsTo(call, AT_LEAST_ONCE)).count, ...endpoint });
}
