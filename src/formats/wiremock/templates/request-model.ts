import { readDateTime } from '../../../base/date-time/read-date-time.js';
import { readableHeader } from '../../../http/multi-map.js';
import { percentDecode, rawPathOf, rawQueryOf } from '../../../http/url-parts.js';
import { base64FromBytes } from '../../../sandbox/isolate/encodings.js';
import type { Request } from '../../../sandbox/script-types.js';
import { readPathTemplate } from '../path-template.js';
import { grouped, urlDecoded } from './helpers/encodings.js';
import { randomUuid } from './helpers/random.js';
import { Bean, SpecialList } from '../../java/values.js';

class Segments extends SpecialList {
  path = '';

  override toString(): string {
    return this.path;
  }
}

class NamedSegments extends Map<string, string> {
  path = '';

  override toString(): string {
    return this.path;
  }
}

class Headers extends Map<string, unknown[]> {
  override get(name: string): unknown[] | undefined {
    const wanted = name.toLowerCase();
    for (const [key, values] of this) if (key.toLowerCase() === wanted) return values;
    return undefined;
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

function headersOf(pairs: readonly (readonly string[])[]): Headers {
  const nameOf = ([name = '']: readonly string[]): string => name.toLowerCase();
  const sorted = pairs.toSorted((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
  return grouped(sorted, new Headers());
}

/** With a path template the segments keep their escapes, and without one they do not. */
function pathOf(url: string, template: string | undefined): unknown {
  const path = rawPathOf(url);
  const { names = [], regex = '' } = template === undefined ? {} : readPathTemplate(template);
  if (names.length === 0) {
    const decoded = percentDecode(path);
    return Object.assign(Segments.from(decoded.split('/').filter(Boolean)), { path: decoded });
  }
  const segments = new NamedSegments(
    path
      .split('/')
      .filter(Boolean)
      .map((segment, at) => [String(at), segment]),
  );
  const values = new RegExp(regex).exec(path) ?? [];
  names.forEach((name, at) => segments.set(name, values[at + 1] ?? ''));
  return Object.assign(segments, { path });
}

const pairOf = (text: string): string[] => /^([^=]*)=?(.*)$/s.exec(text)?.slice(1) ?? [];

/** WireMock leaves the + of a time's offset alone. */
const queryText = (text: string): string =>
  /T.*\+\d\d:\d\d$/.test(text) && readDateTime(text) ? text : urlDecoded(text);

const content = (text: () => string, bytes: () => Uint8Array, type: () => string | undefined) => ({
  body: text,
  bodyAsBase64: () => base64FromBytes(bytes()),
  binary: () => !/text|json|xml|html|yaml|csv|x-www-form-urlencoded/.test(type() ?? ''),
});

function partsOf({ parts }: Request): Map<string, Bean> {
  let nameless = 0;
  const beans = (parts ?? []).map(({ name = `part-${nameless++}`, headers, contentType, text, bytes }) => {
    const getters = { name: () => name, headers: () => headersOf(Object.entries(headers)) };
    return [
      name,
      new Bean({
        ...getters,
        ...content(
          () => text,
          () => bytes,
          () => contentType,
        ),
      }),
    ] as const;
  });
  return new Map(beans);
}

/** The `request` of WireMock's templates. */
export function requestModel(req: Request, pathTemplate: string | undefined): Bean {
  const scheme = (): string => (req.secure ? 'https' : 'http');
  const usualPort = (): number => (req.secure ? 443 : 80);
  const host = (): string => (req.headers.host ?? 'localhost').replace(/:\d*$/, '');
  const port = (): number => Number(/:(\d+)$/.exec(req.headers.host ?? '')?.[1] ?? usualPort());
  const path = once(() => pathOf(req.url, pathTemplate));
  const line = {
    method: once(() => new Bean({ name: () => req.method }, () => req.method)),
    url: () => req.url,
    path,
    pathSegments: path,
    query: once(() => {
      const fields = rawQueryOf(req.url).split('&').filter(Boolean);
      return grouped(
        fields.map((field) => pairOf(field).map(queryText)),
        new Map(),
      );
    }),
    scheme,
    host,
    port,
    baseUrl: once(() => `${scheme()}://${host()}${port() === usualPort() ? '' : `:${port()}`}`),
    clientIp: () => req.clientAddress,
  };
  return new Bean({
    ...line,
    requestLine: once(() => new Bean({ ...line, path: () => String(path()) })),
    id: once(randomUuid),
    headers: once(() => {
      const raw = req.rawHeaders.map(readableHeader);
      return headersOf(raw.flatMap((name, at) => (at % 2 === 0 ? [[name, raw[at + 1] ?? '']] : [])));
    }),
    cookies: once(() => {
      const cookies = req.headers.cookie?.split(';').map((cookie) => pairOf(cookie.trim())) ?? [];
      return grouped(
        cookies.map((pair) => pair.map((text) => text.replace(/^"(.*)"$/, '$1'))),
        new Map(),
      );
    }),
    multipart: () => req.parts !== null,
    parts: once(() => partsOf(req)),
    ...content(
      () => req.text,
      () => req.bytes,
      () => req.headers['content-type'],
    ),
  });
}
