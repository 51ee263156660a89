import { allOrEveryError, atField, FieldError } from '../base/errors.js';
import type { Encoding, ResponseDefinition } from '../model/response-definition.js';
import { type Chaos, compileChaos } from './behaviours/compile-chaos.js';
import { compileConnection } from './behaviours/compile-connection.js';
import { compileDelay } from './behaviours/compile-delay.js';
import { compileTrailers } from './behaviours/compile-trailers.js';
import { type BodySource, compileBody } from './body/compile-body.js';
import type { CallbackPlan, ConnectionPlan } from './delivery/delivery.js';
import { compileCookies, type Cookies } from './headers/compile-cookies.js';
import { compileHeaders } from './headers/compile-headers.js';
import { type HeaderLines, linesOf } from './headers/header-lines.js';
import { checkedHeaderValue } from './headers/header-text.js';
import { endToEndHeaders } from './headers/raw-headers.js';
import { compileCallbacks } from './outgoing/compile-callbacks.js';
import { compileProxy, type ProxyTarget } from './outgoing/compile-proxy.js';
import { IN_WORKER, type Part, PER_CALL } from './part.js';
import { type Site, within } from './site.js';
import { compileStream } from './stream/compile-stream.js';

/** The compiled fields of one response definition. */
export interface ResponseParts {
  readonly site: Site;
  readonly statusCode?: number;
  readonly statusText?: string;
  /** A later layer replaces the headers that it names. */
  readonly headers: readonly Part<HeaderLines>[];
  readonly cookies: Cookies;
  readonly trailers?: Part<string[]>;
  readonly body?: BodySource;
  readonly proxy?: Part<ProxyTarget>;
  readonly delay?: Part<number>;
  readonly chaos?: Chaos;
  readonly connection?: ConnectionPlan;
  readonly compress?: boolean | Encoding;
  readonly conditional?: boolean;
  readonly callbacks?: Part<CallbackPlan[]>;
  /** The callbacks are the mock's, and the body is that of one of its `responses`. */
  readonly inheritsCallbacks?: boolean;
}

/** The headers that describe the request's own transfer would be untrue of the response. */
const ECHOED_HEADERS: Part<HeaderLines> = {
  ...PER_CALL,
  value: ({ input }) =>
    linesOf(
      endToEndHeaders(input.request.data.rawHeaders, [
        'host',
        'expect',
        'content-length',
        'content-encoding',
      ]),
    ),
};

export async function compileParts(definition: ResponseDefinition, outer: Site): Promise<ResponseParts> {
  const site = { ...outer, template: definition.template ?? outer.template };
  const compile = <Key extends keyof ResponseDefinition, Result>(
    key: Key,
    compileField: (given: NonNullable<ResponseDefinition[Key]>, place: Site) => Result | Promise<Result>,
  ): Promise<Result> | undefined => {
    const given = definition[key];
    const place = within(site, key);
    return given === undefined || given === null
      ? undefined
      : atField(place.field, () => compileField(given, place));
  };
  const [
    body,
    stream,
    written,
    scripted,
    cookies,
    statusText,
    proxy,
    delay,
    chaos,
    connection,
    callbacks,
    trailers,
  ] = await allOrEveryError([
    compileBody(definition, site),
    compileStream(definition, site),
    compile('headers', compileHeaders),
    compile('responseHeaders', scriptedHeaders),
    compile('cookies', compileCookies),
    compile('statusText', (text) => checkedHeaderValue('statusText', text)),
    compile('proxy', compileProxy),
    compile('delay', compileDelay),
    compile('chaos', compileChaos),
    compile('connection', compileConnection),
    compile('callback', compileCallbacks),
    compile('trailers', compileTrailers),
  ]);
  const { statusCode, compress, conditional, echo } = definition;
  if ((proxy || stream) && (compress || connection || conditional)) {
    throw new FieldError(
      [...site.field, compress ? 'compress' : connection ? 'connection' : 'conditional'],
      `has no effect on a ${proxy ? 'proxied response' : 'stream'}; remove it`,
    );
  }
  if (proxy && trailers)
    throw new FieldError(
      [...site.field, 'trailers'],
      "has no effect on a proxied response, which has its target's; remove it",
    );
  const echoed = echo === true || echo === 'headers' ? ECHOED_HEADERS : undefined;
  const headers = [echoed, written, scripted].filter((layer) => layer !== undefined);
  return {
    site,
    statusCode,
    statusText,
    headers,
    cookies: cookies ?? new Map(),
    trailers,
    body: body ?? stream,
    proxy,
    delay,
    chaos,
    connection,
    compress,
    conditional,
    callbacks,
  };
}

async function scriptedHeaders(source: string, { field, context }: Site): Promise<Part<HeaderLines>> {
  const script = await context.script(field, 'responseHeaders', source);
  return { ...IN_WORKER, value: ({ input }) => linesOf(input.scripts.headers(script)) };
}

/** What `own` leaves out, it takes from `shared`. Headers and cookies are merged by name. */
export function inheritParts(shared: ResponseParts, own: ResponseParts): ResponseParts {
  const { body, proxy } = (own.body ?? own.proxy) ? own : shared;
  return {
    ...shared,
    ...Object.fromEntries(Object.entries(own).filter(([, part]) => part !== undefined)),
    statusText: own.statusText ?? (own.statusCode === undefined ? shared.statusText : undefined),
    headers: [...shared.headers, ...own.headers],
    cookies: new Map([...shared.cookies, ...own.cookies]),
    body,
    proxy,
    inheritsCallbacks: own.body !== undefined && own.callbacks === undefined,
  };
}
