import { allOrEveryError, atField } from '../../base/errors.js';
import type { MockRequest } from '../../http/request.js';
import type { ProxyDefinition } from '../../model/response-definition.js';
import { percentDecode, rawQueryOf } from '../../http/url-parts.js';
import { buildContent } from '../build-content.js';
import { compileBody } from '../body/compile-body.js';
import type { ProxyPlan } from '../delivery/delivery.js';
import { compileHeaders } from '../headers/compile-headers.js';
import { type HeaderLines, lineValue, rawOf } from '../headers/header-lines.js';
import { costOf, NO_CALL, type Part, PER_CALL } from '../part.js';
import { onlyOneOf, type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { asPath } from '../template/escapes.js';
import { urlEncode } from '../template/filters.js';
import { compileOutgoing, httpUrl } from './compile-outgoing.js';
import type { Rewriting } from './rewrite-headers.js';

export const PROXY_TIMEOUT_MS = 30_000;

export type ProxyTarget = Omit<ProxyPlan, 'responseHeaders'>;

export async function compileProxy(
  given: string | boolean | ProxyDefinition,
  site: Site,
): Promise<Part<ProxyTarget>> {
  const definition = typeof given === 'object' ? given : { url: given };
  const { url } = definition;
  const { stripPrefix, preserveHost, rewriteLocation, rewriteCookies } = definition;
  onlyOneOf({ stripPrefix, path: definition.path }, 'rewrite the path', site);
  const [base, outgoing, path, onError] = await allOrEveryError([
    atField(typeof given === 'object' ? [...site.field, 'url'] : site.field, () => baseOf(url)),
    compileOutgoing(definition, site, PROXY_TIMEOUT_MS),
    definition.path === undefined
      ? undefined
      : compileText(definition.path, { ...within(site, 'path'), template: true }, asPath),
    definition.onError && compileOnError(definition.onError, { ...within(site, 'onError'), template: false }),
  ]);
  const prefix = prefixOf(stripPrefix);
  return {
    ...costOf([outgoing, path, PER_CALL]),
    value(scope) {
      const { request } = scope.input;
      const own = path
        ? path.value(scope).replace(/[^!-~]+/g, urlEncode)
        : withoutPrefix(request.rawPath, prefix);
      const target = joinTarget(base, own, rawQueryOf(request.data.url));
      const plan = {
        ...outgoing.value(scope),
        url: url === true ? '' : base.href,
        path: target,
        preserveHost,
        onError,
      };
      // A client of the forward proxy already knows the target by its own address.
      if (url === true || (!rewriteLocation && !rewriteCookies)) return plan;
      const { rawPath } = request;
      const paths = path
        ? differingStarts(target.replace(/\?.*/s, ''), rawPath)
        : {
            targetPath: base.pathname.replace(/\/$/, ''),
            ownPath: rawPath.slice(0, rawPath.length - own.length),
          };
      const origins = originsOf(base, request, plan.headers, preserveHost);
      paths.ownPath = (request.data.urlPrefix ?? '') + paths.ownPath;
      return { ...plan, rewriting: { rewriteLocation, rewriteCookies, ...origins, ...paths } };
    },
  };
}

/** For `true`, only the path counts: the host is each call's own. */
function baseOf(url: string | boolean): URL {
  if (url === false) throw new Error('cannot be false; give a URL or true, or leave proxy out');
  return httpUrl(url === true ? 'http://localhost' : url);
}

const prefixOf = (stripPrefix = ''): string[] => stripPrefix.split('/').filter(Boolean).map(percentDecode);

/** The path and query to ask the target for. */
export const forwardedPath = (base: URL, { rawPath, data }: MockRequest, stripPrefix?: string): string =>
  joinTarget(base, withoutPrefix(rawPath, prefixOf(stripPrefix)), rawQueryOf(data.url));

/** The same, where a script has written them. */
export const writtenPath = (base: URL, path: string): string =>
  joinTarget(base, path.replace(/[^!-~]+/g, urlEncode), '');

/** A target may build its links from the Host header that it was sent. */
function originsOf(
  base: URL,
  request: MockRequest,
  headers: HeaderLines,
  preserveHost = false,
): Pick<Rewriting, 'targets' | 'origin'> {
  const host = request.header('host');
  const sent = `${base.protocol}//${lineValue(headers, 'host') ?? (preserveHost ? host : undefined) ?? base.host}`;
  return {
    targets: [base.origin, ...(URL.canParse(sent) ? [new URL(sent).origin] : [])],
    origin: host ? `${request.data.secure ? 'https' : 'http'}://${host}` : '',
  };
}

/** A template cannot be undone, so the two paths of this call must show how others correspond. */
function differingStarts(targetPath: string, ownPath: string): Pick<Rewriting, 'targetPath' | 'ownPath'> {
  const [theirs, ours] = [targetPath.split('/'), ownPath.split('/')];
  while (theirs.length > 1 && ours.length > 1 && theirs.at(-1) === ours.at(-1)) {
    theirs.pop();
    ours.pop();
  }
  return { targetPath: theirs.join('/').replace(/\/$/, ''), ownPath: ours.join('/').replace(/\/$/, '') };
}

/** Only whole segments are taken off: `/api` leaves `/apiary` alone. */
function withoutPrefix(rawPath: string, prefix: readonly string[]): string {
  if (prefix.length === 0) return rawPath;
  const segments = rawPath.split('/').slice(1);
  if (!prefix.every((segment, at) => segment === percentDecode(segments[at] ?? ''))) return rawPath;
  return ['', ...segments.slice(prefix.length)].join('/');
}

function joinTarget(base: URL, own: string, query: string): string {
  const [path = '', ...ownQuery] = own.split('?');
  const whole =
    path === '' ? base.pathname : `${base.pathname.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
  const search = [base.search.slice(1), ownQuery.join('?'), query].filter(Boolean).join('&');
  return search ? `${whole}?${search}` : whole;
}

async function compileOnError(
  definition: NonNullable<ProxyDefinition['onError']>,
  site: Site,
): Promise<ProxyPlan['onError']> {
  const [source, headers] = await allOrEveryError([
    compileBody(definition, site),
    compileHeaders(definition.headers ?? {}, within(site, 'headers')),
  ]);
  const { lines, body } = buildContent(headers.value(NO_CALL), source, undefined, NO_CALL);
  return { status: definition.statusCode, headers: rawOf(lines), base64: source && body.toString('base64') };
}
