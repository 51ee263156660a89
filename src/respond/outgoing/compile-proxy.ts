import { allOrEveryError, atField } from '../../model/errors.js';
import type { ProxyDefinition } from '../../model/response-definition.js';
import { percentDecode, rawQueryOf } from '../../model/url-parts.js';
import { buildContent } from '../build-content.js';
import { compileBody } from '../body/compile-body.js';
import type { ProxyPlan } from '../delivery/delivery.js';
import { compileHeaders } from '../headers/compile-headers.js';
import { rawOf } from '../headers/header-lines.js';
import { costOf, NO_CALL, type Part, PER_CALL } from '../part.js';
import { onlyOneOf, type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { asPath } from '../template/escapes.js';
import { urlEncode } from '../template/filters.js';
import { compileOutgoing, httpUrl } from './compile-outgoing.js';

const USUAL_TIMEOUT_MS = 30_000;

export type ProxyTarget = Omit<ProxyPlan, 'responseHeaders'>;

export async function compileProxy(given: string | ProxyDefinition, site: Site): Promise<Part<ProxyTarget>> {
  const definition = typeof given === 'string' ? { url: given } : given;
  const { stripPrefix, preserveHost } = definition;
  onlyOneOf({ stripPrefix, path: definition.path }, 'rewrite the path', site);
  const [base, outgoing, path, onError] = await allOrEveryError([
    atField(typeof given === 'string' ? site.field : [...site.field, 'url'], () => httpUrl(definition.url)),
    compileOutgoing(definition, site, USUAL_TIMEOUT_MS),
    definition.path === undefined
      ? undefined
      : compileText(definition.path, { ...within(site, 'path'), template: true }, asPath),
    definition.onError && compileOnError(definition.onError, { ...within(site, 'onError'), template: false }),
  ]);
  const prefix = stripPrefix?.split('/').filter(Boolean).map(percentDecode) ?? [];
  return {
    ...costOf([outgoing, path, PER_CALL]),
    value(scope) {
      const { request } = scope.input;
      const own = path
        ? path.value(scope).replace(/[^!-~]+/g, urlEncode)
        : withoutPrefix(request.rawPath, prefix);
      const target = joinTarget(base, own, rawQueryOf(request.data.url));
      return { ...outgoing.value(scope), url: base.href, path: target, preserveHost, onError };
    },
  };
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
