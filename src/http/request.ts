import { decodeText, isKnownCharset, isUtf8Name } from './charset.js';
import type { Json } from '../json/json.js';
import { type MediaType, parseMediaType } from './media-type.js';
import { append, findHeader, type MultiMap, readableHeader, readableHeaders } from './multi-map.js';
import { type Part, parseMultipart, partText, percentBytes, withoutAngleBrackets } from './multipart.js';
import { parseJson } from '../json/parse-json.js';
import type { RequestData } from './request-data.js';
import { spaceInHeaders, spacePrefix, splitSpaceUrl } from './space-address.js';
import {
  parseCookies,
  parseUrlEncoded,
  percentDecode,
  rawPathOf,
  rawQueryOf,
  segmentsOf,
} from './url-parts.js';

export { NO_PARAMS, type PathParams, type RequestData } from './request-data.js';

/** The views of a request. Each is worked out on first use, once. */
export class MockRequest {
  #segments?: string[];
  #query?: MultiMap;
  #headers?: MultiMap;
  #cookies?: MultiMap;
  #mediaType?: MediaType;
  #text?: string;
  #json?: { value: Json | undefined };
  #form?: MultiMap | null;
  #parts?: Part[] | null;
  #views?: Map<unknown, unknown>;

  constructor(readonly data: RequestData) {}

  /** For a request as it came from the network, which may name a space. */
  static received(data: RequestData): MockRequest {
    const inner = splitSpaceUrl(data.url);
    if (inner) return new MockRequest({ ...data, ...inner, urlPrefix: spacePrefix(inner.space) });
    const space = spaceInHeaders(data.rawHeaders);
    return new MockRequest(space === undefined ? data : { ...data, space });
  }

  get rawPath(): string {
    return rawPathOf(this.data.url);
  }

  get path(): string {
    return percentDecode(this.rawPath);
  }

  get segments(): readonly string[] {
    return (this.#segments ??= segmentsOf(this.rawPath));
  }

  get query(): MultiMap {
    return (this.#query ??= parseUrlEncoded(rawQueryOf(this.data.url)));
  }

  /** By lower-case name. */
  get headers(): MultiMap {
    return (this.#headers ??= readableHeaders(this.data.rawHeaders));
  }

  /** The first value of a header, with one character a byte. */
  header(lowerCaseName: string): string | undefined {
    return findHeader(this.data.rawHeaders, lowerCaseName);
  }

  get cookies(): MultiMap {
    return (this.#cookies ??= parseCookies(this.headers.get('cookie') ?? []));
  }

  get mediaType(): MediaType {
    return (this.#mediaType ??= parseMediaType(this.header('content-type')));
  }

  get text(): string {
    return (this.#text ??= decodeText(this.data.body, this.mediaType.parameters.get('charset')));
  }

  /** Undefined when the body is not JSON, whatever its Content-Type says. */
  get json(): Json | undefined {
    return (this.#json ??= { value: parseJsonOrNothing(this.text) }).value;
  }

  /** The fields of a URL-encoded or multipart form. */
  get form(): MultiMap | null {
    if (this.#form === undefined) this.#form = this.#parseForm();
    return this.#form;
  }

  get parts(): readonly Part[] | null {
    if (this.#parts === undefined) {
      const { type, parameters } = this.mediaType;
      const boundary = type.startsWith('multipart/') ? parameters.get('boundary') : undefined;
      this.#parts = boundary
        ? parseMultipart(
            this.data.body,
            boundary,
            type === 'multipart/form-data' ? parameters.get('charset') : undefined,
          )
        : null;
    }
    return this.#parts;
  }

  /** The part of a `multipart/related` body that the others are attached to. */
  get rootPart(): Part | undefined {
    if (this.mediaType.type !== 'multipart/related') return undefined;
    const start = withoutAngleBrackets(this.mediaType.parameters.get('start') ?? '');
    return this.parts?.find((part) => part.id === start) ?? this.parts?.[0];
  }

  /** The text to read as XML: the body, or the root part of a message with attachments. */
  get xmlText(): string {
    return this.rootPart ? this.view(rootPartText) : this.text;
  }

  /** From the SOAP 1.2 `action` parameter or the `SOAPAction` header, unquoted. */
  get soapAction(): string | undefined {
    return this.view(soapActionOf);
  }

  /** A view that a higher layer defines, such as parsed XML, computed once per request. */
  view<T>(compute: (request: MockRequest) => T): T {
    this.#views ??= new Map();
    if (!this.#views.has(compute)) this.#views.set(compute, compute(this));
    return this.#views.get(compute) as T;
  }

  #parseForm(): MultiMap | null {
    const { type, parameters } = this.mediaType;
    if (type === 'application/x-www-form-urlencoded') return this.#parseUrlEncoded(parameters.get('charset'));
    if (type !== 'multipart/form-data' || !this.parts) return null;
    const fields: MultiMap = new Map();
    for (const part of this.parts)
      if (part.name !== undefined && !part.position.includes('.')) append(fields, part.name, partText(part));
    return fields;
  }

  #parseUrlEncoded(declared: string | undefined): MultiMap {
    // An HTML form names its charset in a field.
    const charset = declared ?? /(?:^|&)_charset_=([\w-]+)/.exec(this.text)?.[1];
    if (!charset || isUtf8Name(charset) || !isKnownCharset(charset)) return parseUrlEncoded(this.text);
    const decode = (text: string): string => decodeText(percentBytes(text), charset);
    // A character's second byte may be sent as a letter, so a whole value is decoded at once.
    if (!/^(?:utf-?(?:16|32)|ucs)/i.test(charset))
      return parseUrlEncoded(this.data.body.toString('latin1'), decode);
    const text = this.data.body.includes(0) ? this.text : this.data.body.toString('latin1');
    return parseUrlEncoded(text, (value) => value.replace(/(?:%[0-9a-f]{2})+/gi, decode));
  }
}

function soapActionOf(request: MockRequest): string | undefined {
  const { parameters } = request.mediaType;
  const action =
    parameters.get('action') ??
    actionIn(parameters.get('start-info')) ??
    actionIn(request.rootPart?.contentType) ??
    request.header('soapaction');
  const written = action && readableHeader(action).trim();
  return written && (/^"(.*)"$/.exec(written)?.[1] ?? written);
}

function actionIn(mediaType: string | undefined): string | undefined {
  return mediaType ? parseMediaType(mediaType).parameters.get('action') : undefined;
}

function rootPartText({ rootPart }: MockRequest): string {
  return rootPart ? partText(rootPart) : '';
}

function parseJsonOrNothing(text: string): Json | undefined {
  if (!/^\s*[[{"\dtfn-]/.test(text)) return undefined;
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
