import { compileGlob } from '../match/value/glob.js';
import { headerMap } from '../http/multi-map.js';
import { EMPTY_BODY } from '../http/read-body.js';
import type { MockRequest } from '../http/request.js';
import type { CorsDefinition } from '../model/response-definition.js';
import type { Answer } from './answer.js';
import { type HeaderLine, headerLine, overlay, rawOf } from './headers/header-lines.js';
import { varyingBy, withHeaders } from './headers/raw-headers.js';
import { problemReply } from './problem-reply.js';

export interface Cors {
  preflight(request: MockRequest): Answer;
  /** The 403 for a call that `refuseOthers` turns away. */
  refusal(request: MockRequest): Answer | undefined;
  decorate(answer: Answer, request: MockRequest): Answer;
}

/** A page can read these without being told, or can never read them. */
const UNLISTED =
  /^(cache-control|content-(language|length|type)|expires|last-modified|pragma|set-cookie|access-control-.*)$/;

const line = (name: string, value: string | string[] | number | undefined): HeaderLine[] => {
  const text = [value ?? []].flat().join(', ');
  return text === '' ? [] : [headerLine(`access-control-${name}`, text)];
};

/** @throws an error when a value cannot go in a header. */
export function compileCors(definition: true | CorsDefinition): Cors {
  const {
    origins = '*',
    methods,
    headers,
    expose,
    credentials = true,
    maxAge,
    refuseOthers,
  } = definition === true ? {} : definition;
  const patterns = [origins].flat().map((origin) => origin.toLowerCase().replace(/\/$/, ''));
  const globs = patterns.map((pattern) => compileGlob(pattern));
  const allows = (origin: string): boolean => globs.some((fits) => fits(origin.toLowerCase()));
  // With credentials, browsers take `*` literally, so the origin must be named.
  const isOpen = !credentials && patterns.includes('*');
  const [ownMethods, ownHeaders, ownExpose] = [
    line('allow-methods', methods),
    line('allow-headers', headers),
    line('expose-headers', expose),
  ];

  const grant = (origin: string | undefined): HeaderLine[] => {
    if (isOpen) return line('allow-origin', '*');
    if (origin === undefined || !allows(origin)) return [];
    return [...line('allow-origin', origin), ...line('allow-credentials', credentials ? 'true' : undefined)];
  };

  const refusedOrigin = (request: MockRequest): Answer | undefined => {
    const origin = request.header('origin');
    if (origin === undefined || allows(origin)) return undefined;
    const detail = `The origin ${origin} is not among this mock's cors.origins.`;
    return { reply: problemReply(403, 'Origin not allowed', detail), notes: { errors: [detail] } };
  };

  return {
    refusal: (request) => (refuseOthers ? refusedOrigin(request) : undefined),

    preflight(request) {
      const asked = (name: string): string | undefined => request.header(`access-control-request-${name}`);
      const lines = [
        ...grant(request.header('origin')),
        ...(methods === undefined ? line('allow-methods', asked('method')) : ownMethods),
        ...(headers === undefined ? line('allow-headers', asked('headers')) : ownHeaders),
        ...line('allow-private-network', asked('private-network')),
        ...line('max-age', maxAge),
        headerLine('vary', 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers'),
      ];
      return refusedOrigin(request) ?? { reply: { status: 204, headers: rawOf(lines), body: EMPTY_BODY } };
    },

    decorate(answer, request) {
      const { reply, delivery } = answer;
      const granted = grant(request.header('origin'));
      // A target's headers are not known yet.
      const all = (): string[] =>
        delivery?.proxy ? ['*'] : [...headerMap(reply.headers).keys()].filter((name) => !UNLISTED.test(name));
      const lines =
        granted.length === 0
          ? []
          : [...granted, ...(expose === undefined ? line('expose-headers', all()) : ownExpose)];
      if (!delivery?.proxy)
        return {
          ...answer,
          reply: { ...reply, headers: varyingBy(withHeaders(reply.headers, lines), 'Origin') },
        };
      const responseHeaders = overlay(delivery.proxy.responseHeaders, overlay(WITHHELD, lines));
      return {
        ...answer,
        delivery: { ...delivery, proxy: { ...delivery.proxy, responseHeaders, vary: 'Origin' } },
      };
    },
  };
}

/** The mock's rules replace the target's. */
const WITHHELD = ['origin', 'credentials'].map((name) => headerLine(`access-control-allow-${name}`, null));
