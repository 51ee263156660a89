// Each of these gives the options of the script's `reply()`.
import { formatProblem, messageOf } from '../../../base/errors.js';
import {
  editPairs,
  groupPairs,
  overlayPairs,
  type Pair,
  type PairEdits,
  pairsOf,
  withoutPairs,
} from '../../../http/edit-pairs.js';
import { parseDuration } from '../../../model/duration.js';
import { bytesFromLatin1 } from '../../../sandbox/isolate/encodings.js';
import type { ProxyOptions, ReplyOptions, ResponseEdits } from '../../../sandbox/isolate/reply.js';
import type { Request } from '../../../sandbox/script-types.js';
import { Fields, type Findings } from '../../reading/fields.js';
import type { ForwardOverride } from '../forward-override.js';
import {
  headersToSend,
  originOf,
  type OutgoingRequest,
  queryText,
  readRequest,
  targetOf,
} from '../read-request.js';
import { type MessageBody, readResponse } from '../read-response.js';
import { toStrictJson } from '../../java/strict-json.js';
import type { TemplateVars } from '../template-action.js';
import { parseExactly, replaceMatches } from './java-values.js';
import { queryOf, rawPathOf, type TemplateRequest, templateRequest } from './template-request.js';

/** A function that takes `template` gives text, and one that was a JavaScript template gives data. */
type Render = (request: TemplateRequest, template: string) => unknown;

export function respond(req: Request, vars: TemplateVars, render: Render): ReplyOptions {
  const response = rendered(req, vars, render, readResponse);
  if (!response) return { status: 404, delay: vars.delay };
  const { statusCode, statusText, headers, delay, connection } = response;
  if (response.bodyFile !== undefined)
    throw new Error('a template cannot give a FILE body; write its content');
  return {
    status: statusCode,
    statusText,
    headers,
    body: contentOf(response),
    delay: delay && vars.delay ? parseDuration(delay) + parseDuration(vars.delay) : (delay ?? vars.delay),
    connection,
  };
}

export function forward(req: Request, vars: TemplateVars, render: Render): ReplyOptions {
  const request = rendered(req, vars, render, readRequest);
  if (!request) return { status: 404, delay: vars.delay };
  const proxy = proxyFor(req, request, queryText(request.query));
  return { delay: vars.delay, proxy: { ...proxy, method: request.method ?? 'GET', body: proxy.body ?? '' } };
}

export function override(req: Request, vars: ForwardOverride): ReplyOptions {
  const { request: given = {}, editRequest: edits = {}, response = {}, editResponse } = vars;
  const changed = (key: 'query' | 'headers' | 'cookies', sent: Pair[]): Pair[] =>
    editPairs(
      overlayPairs(sent, given[key] ?? []),
      key === 'cookies' ? asCookieEdits(edits[key], sent) : edits[key],
    );
  const path = given.path ?? rawPathOf(req);
  const changesCookies = Boolean(given.cookies ?? edits.cookies);
  const request: OutgoingRequest = {
    secure: req.secure,
    ...given,
    path: edits.path ? replaceMatches(path, edits.path.regex, edits.path.substitution) : path,
    query: changed('query', queryOf(req)),
    headers: changed('headers', withoutPairs(pairsOf(req.rawHeaders), changesCookies ? ['cookie'] : [])),
    cookies: changesCookies ? changed('cookies', Object.entries(req.cookies)) : [],
  };
  const query = (given.query ?? edits.query) ? queryText(request.query) : req.url.replace(/^[^?]*\??/, '');
  return {
    status: response.statusCode,
    statusText: response.statusText,
    headers: response.headers,
    proxy: {
      ...proxyFor(req, request, query),
      editResponse: {
        headers: asResponseEdits(editResponse?.headers),
        cookies: asResponseEdits(editResponse?.cookies),
        body: contentOf(response),
      },
    },
  };
}

/** A request has one cookie of a name, so adding it again replaces it. */
function asCookieEdits({ replace = [], add = [], remove }: PairEdits = {}, sent: Pair[]): PairEdits {
  const sentNames = sent.map(([name]) => name);
  return { replace: overlayPairs(replace, add), add: withoutPairs(add, sentNames), remove };
}

const byName = (pairs: readonly Pair[] = []): Record<string, string[]> =>
  Object.fromEntries(groupPairs(pairs));

const asResponseEdits = (edits: PairEdits | undefined): ResponseEdits | undefined =>
  edits && { replace: byName(edits.replace), add: byName(edits.add), remove: edits.remove };

const contentOf = ({ body, bodyBase64 }: MessageBody): string | Uint8Array | undefined =>
  bodyBase64 === undefined ? body : bytesFromLatin1(atob(bodyBase64));

function proxyFor(req: Request, request: OutgoingRequest, query: string): ProxyOptions {
  // The proxy sends on what is not removed, and has its own rules for these.
  const lines = withoutPairs(headersToSend(request), [
    'connection',
    'keep-alive',
    'upgrade',
    'te',
    'proxy-connection',
    'proxy-authorization',
  ]);
  const dropped = withoutPairs(
    pairsOf(req.rawHeaders),
    lines.map(([name]) => name),
  );
  return {
    url: originOf(request),
    method: request.method,
    path: targetOf(request.path, query),
    headers: { ...Object.fromEntries(dropped.map(([name]) => [name, null])), ...byName(lines) },
    body: contentOf(request),
    // As in MockServer, any certificate is trusted, and a failure gives an empty 404.
    insecure: true,
    errorStatus: 404,
  };
}

/** Undefined, with the reason in the log, where the template has written no valid message. */
function rendered<T>(
  req: Request,
  vars: TemplateVars,
  render: Render,
  read: (message: Fields) => T,
): T | undefined {
  const { template, pathParameters } = vars;
  const output = render(templateRequest(req, pathParameters), template ?? '');
  const text = template === undefined ? (JSON.stringify(output) ?? '') : toStrictJson(String(output)).text;
  const findings: Findings = { problems: [], warnings: [] };
  try {
    const fields = new Fields(parseExactly(text) ?? '', findings);
    const message = read(fields);
    fields.reportUnread('fail');
    for (const warning of findings.warnings) console.warn(formatProblem(warning));
    if (findings.problems.length === 0) return message;
  } catch (error) {
    findings.problems.push({ message: `it is not JSON (${messageOf(error)})` });
  }
  const written = template === undefined ? text : String(output);
  console.error(
    `the template's output is not valid: ${findings.problems.map(formatProblem).join('; ')}\n${written}`,
  );
  return undefined;
}
