import { messageOf } from '../../base/errors.js';
import { joinEach, readableHeaders, toRecord } from '../../http/multi-map.js';
import { parseCookies, parseUrlEncoded, rawPathOf, rawQueryOf, segmentsOf } from '../../http/url-parts.js';
import type { XmlElement } from '../../xml/element.js';
import { parseMessage } from '../../xml/parse-xml.js';
import { type SoapParts, soapPartsOf } from '../../xml/soap-parts.js';
import { XmlNode } from '../../xml/xml-node.js';
import { bytesFromLatin1, utf8Bytes } from './encodings.js';
import type { BodyTexts, RequestHead } from './messages.js';
import { unpackHead } from './pack-messages.js';

/** Copying parsed JSON is faster than parsing it again, and this little cannot nest deeper than the stack. */
const MOST_COPIED_CHARACTERS = 2000;

const DATA_VIEWS = {
  path: ({ head }) => segmentsOf(rawPathOf(head.data.url)),
  query: ({ head }) => toRecord(parseUrlEncoded(rawQueryOf(head.data.url))),
  headers: ({ head }) =>
    joinEach(readableHeaders(head.data.rawHeaders), (values, name) =>
      values.join(name === 'cookie' ? '; ' : ', '),
    ),
  rawHeaders: ({ head }) => [...head.data.rawHeaders],
  cookies: ({ head }) =>
    joinEach(
      parseCookies(readableHeaders(head.data.rawHeaders).get('cookie') ?? []),
      ([first = '']) => first,
    ),
  form: ({ head }) =>
    head.form ? toRecord(new Map(head.form.map(([name, values]) => [name, [...values]]))) : null,
  json: ({ text }): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  },
} satisfies Record<string, (request: { head: RequestHead; text: string }) => unknown>;

export type DataView = keyof typeof DATA_VIEWS;
export type XmlViews = Record<'xml' | 'soap' | 'soapHeader', XmlNode | null>;

/** The parsed forms of one request. Scripts reach them only through a `ScriptRequest`. */
export class RequestViews {
  readonly #frozen: Partial<Record<DataView, unknown>> = {};
  readonly #editable: Partial<Record<DataView, unknown>> = {};
  #head?: RequestHead;
  #xml?: XmlViews;
  #soapParts?: SoapParts;
  /** Why a body that looks like XML could not be read as such. */
  xmlProblem?: string;

  constructor(
    private readonly packedHead: string,
    private readonly body: BodyTexts,
    private readonly maxDepth: number,
  ) {}

  get head(): RequestHead {
    return (this.#head ??= unpackHead(this.packedHead));
  }

  get text(): string {
    return this.body.text;
  }

  /** The predicates of several mocks share one frozen view. The chosen mock gets one that it may change. */
  data(view: DataView, shared: boolean): unknown {
    const cache = shared ? this.#frozen : this.#editable;
    if (cache[view] === undefined) {
      const frozen =
        view === 'json' && this.text.length <= MOST_COPIED_CHARACTERS ? this.#frozen.json : undefined;
      const value = frozen === undefined ? DATA_VIEWS[view](this) : copyOf(frozen);
      cache[view] = shared ? deepFreeze(value) : value;
    }
    return cache[view];
  }

  get xml(): XmlViews {
    if (!this.#xml) {
      const root = this.#parseXml();
      const parts = (this.#soapParts = root && soapPartsOf(root));
      this.#xml = {
        xml: frozenNode(root),
        soap: frozenNode(parts?.payload),
        soapHeader: frozenNode(parts?.header),
      };
    }
    return this.#xml;
  }

  get soapParts(): SoapParts | undefined {
    return this.xml.xml ? this.#soapParts : undefined;
  }

  newBytes(): Uint8Array {
    const { latin1Bytes, text } = this.body;
    return latin1Bytes === undefined ? utf8Bytes(text) : bytesFromLatin1(latin1Bytes);
  }

  newAttachments(): Record<string, Uint8Array> | null {
    const entries = this.head.parts?.flatMap(({ attachment, bytes }): [string, Uint8Array][] =>
      attachment === undefined ? [] : [[attachment, bytesFromLatin1(bytes)]],
    );
    return entries ? Object.fromEntries(entries) : null;
  }

  newParts(): object[] | null {
    const parts = this.head.parts?.map(({ name, filename, id, contentType, headers, text, bytes }) => ({
      name,
      filename,
      id,
      contentType,
      headers: { ...headers },
      text: text === undefined ? bytes : text,
      bytes: bytesFromLatin1(bytes),
    }));
    return parts ?? null;
  }

  #parseXml(): XmlElement | undefined {
    const text = this.body.xmlText ?? this.text;
    if (!text.trimStart().startsWith('<')) return undefined;
    try {
      return parseMessage(text, { maxDepth: this.maxDepth, lazy: true });
    } catch (error) {
      this.xmlProblem = messageOf(error);
      return undefined;
    }
  }
}

function frozenNode(element: XmlElement | undefined): XmlNode | null {
  if (!element) return null;
  const node = new XmlNode(element);
  Object.freeze(node);
  return node;
}

function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyOf(copy[key]);
  return copy;
}

function deepFreeze(root: unknown): unknown {
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const members = value as Record<string, unknown>;
    if (Array.isArray(value))
      for (const item of value) {
        if (typeof item === 'object') pending.push(item);
      }
    else for (const key in members) if (typeof members[key] === 'object') pending.push(members[key]);
    Object.freeze(value);
  }
  return root;
}
