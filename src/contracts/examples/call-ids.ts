import { visit } from 'jsonc-parser';
import { isRecord, stringifyJson } from '../../json/json.js';
import { MockRequest } from '../../http/request.js';
import type { HeadersDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { asXml, escapeFor } from '../../respond/template/escapes.js';
import { scanTags, unescaped } from '../../xml/scan-tags.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { literalTemplate } from '../format/fill.js';
import { envelopeOf } from './body-condition.js';
import { escapeRegex, hasGap } from './gaps.js';
import { step } from './leaves.js';

/** The names under which a client marks one call, and under which a service gives the mark back. */
export const CALL_ID = /((request|correlation|message|trace|conversation)[-_]?id|traceparent|relatesto)$/i;

const LINK_HEADER = /^(location|content-location|link|refresh)$/i;
/** A script must rebuild a binary body on every call, within the sandbox's limits. */
const LARGEST_SCRIPTED_BYTES = 1024 * 1024;

interface CallId {
  value: string;
  /** The template expression that reads it. */
  source: string;
  /** Where it is below the SOAP Header, if it is there. */
  soapPath?: string;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Writes the template expression for an id. */
type Read = (id: CallId) => string;

function callIdsOf(request: MockRequest): CallId[] {
  const below = (parent: XmlElement, path: readonly string[]): CallId[] =>
    childElements(parent).flatMap((child) => {
      const steps = [...path, child.name];
      if (!CALL_ID.test(child.name)) return below(child, steps);
      const source = `request.soapHeader${steps.map(step).join('')} | trim`;
      return [{ value: textOf(child).trim(), source, soapPath: steps.join('/') }];
    });
  const header = envelopeOf(request)?.header;
  const inHeaders = [...request.headers]
    .filter(([name]) => CALL_ID.test(name))
    .map(([name, [value = '']]) => ({ value, source: `request.headers${step(name)}` }));
  return [...(header ? below(header, []) : []), ...inHeaders].filter(({ value }) => value && !hasGap(value));
}

const rpcIdOf = ({ json }: MockRequest): string | undefined =>
  isRecord(json) && 'jsonrpc' in json && json.id !== undefined && json.id !== null
    ? stringifyJson(json.id)
    : undefined;

/** A JSON-RPC call is the same call under any id. */
export function withAnyRpcId(request: MockRequest): MockRequest {
  const { json, data } = request;
  if (!isRecord(json) || rpcIdOf(request) === undefined) return request;
  return new MockRequest({
    ...data,
    body: textBytes(stringifyJson({ ...json, id: '__any_0__' }), request.header('content-type')),
  });
}

/**
 * Where the answer gives back an id of its request, or links to the address that was called, it takes that from
 * the request at hand. `orRecorded` keeps the recorded id for a request that has none.
 */
export function followingRequest(
  answer: ResponseDefinition,
  request: MockRequest,
  orRecorded = true,
): ResponseDefinition {
  const ids = request.view(callIdsOf);
  const read: Read = ({ source, value }) =>
    orRecorded ? `${source} | default(${JSON.stringify(value)})` : source;
  const literal = answer.template ? (text: string): string => text : literalTemplate;
  let edits = 0;
  const asTemplate = (text: string, found: readonly Edit[]): string => {
    edits += found.length;
    const pieces = found.map(
      ({ start, text: own }, at) => literal(text.slice(found[at - 1]?.end ?? 0, start), true) + own,
    );
    return pieces.join('') + literal(text.slice(found.at(-1)?.end ?? 0));
  };

  const { body, bodyBase64, ...rest } = answer;
  const headers: HeadersDefinition = Object.fromEntries(
    Object.entries(answer.headers ?? {}).map(([name, given]) => {
      const change = (value: string): string => asTemplate(value, headerEdits(name, value, request, read));
      return [name, Array.isArray(given) ? given.map(change) : given && change(given)];
    }),
  );
  let content: ResponseDefinition = body === undefined ? {} : { body };
  if (typeof body === 'string' || (body !== undefined && !answer.template)) {
    const text = typeof body === 'string' ? body : stringifyJson(body);
    const isXmlType = escapeFor(String(answer.headers?.['content-type'])) === asXml;
    const escaped = isXmlType ? '' : ` | replace('&', '&amp;') | replace('<', '&lt;') | raw`;
    const found = /^\s*[[{]/.test(text)
      ? jsonEdits(text, request, read)
      : xmlPlaces(text, ids).map(({ id, ...place }) => ({ ...place, text: `{{ ${read(id)}${escaped} }}` }));
    if (found.length > 0 || text.includes('{{')) content = { body: asTemplate(text, found) };
  }
  const script = bodyBase64 && bytesScript(Buffer.from(bodyBase64, 'base64'), ids, orRecorded);
  if (bodyBase64 !== undefined) content = script ? { response: script } : { bodyBase64 };
  if (edits === 0) return script ? { ...rest, ...content } : answer;
  return { ...rest, template: true, ...(answer.headers && { headers }), ...content };
}

function headerEdits(name: string, value: string, request: MockRequest, read: Read): Edit[] {
  const id = CALL_ID.test(name) && request.view(callIdsOf).find((each) => each.value === value);
  if (id) return [{ start: 0, end: value.length, text: `{{ ${read(id)} }}` }];
  const host = request.header('host');
  if (!host || !LINK_HEADER.test(name)) return [];
  const origin = new RegExp(`http://${escapeRegex(host)}(?![\\w.:-])`, 'g');
  return [...value.matchAll(origin)].map(({ index: start, 0: found }) => ({
    start,
    end: start + found.length,
    text: '{{ request.origin }}',
  }));
}

function jsonEdits(text: string, request: MockRequest, read: Read): Edit[] {
  const ids = request.view(callIdsOf);
  const rpcId = rpcIdOf(request);
  const edits: Edit[] = [];
  if (ids.length === 0 && rpcId === undefined) return edits;
  visit(text, {
    onLiteralValue(value: unknown, start, length, _line, _column, pathOf) {
      const [path, end] = [pathOf(), start + length];
      const id = CALL_ID.test(String(path.at(-1))) && ids.find((each) => each.value === value);
      if (id) edits.push({ start, end, text: `{{ ${read(id)} | json | raw }}` });
      else if (path.join() === 'id' && text.slice(start, end) === rpcId)
        edits.push({ start, end, text: `{{ request.json.id | json | default('null') | raw }}` });
    },
  });
  return edits;
}

/** The texts of the elements that give an id back. In a multipart body, the envelope is among other bytes. */
function xmlPlaces(text: string, ids: readonly CallId[]): { start: number; end: number; id: CallId }[] {
  if (ids.length === 0) return [];
  const offset = Math.max(0, text.search(/<([\w.-]+:)?Envelope\s/));
  return [...scanTags(text.slice(offset))].flatMap((tag) => {
    if (tag.selfClosing || !CALL_ID.test(tag.name)) return [];
    const start = offset + tag.end;
    const end = Math.max(start, text.indexOf('</', start));
    const written = text.slice(start, end).trim();
    const value = /^<!\[CDATA\[(.*)\]\]>$/s.exec(written)?.[1] ?? unescaped(written);
    const id = ids.find((each) => each.value === value);
    return id ? [{ start, end, id }] : [];
  });
}

/** A template gives only text, so a message with binary attachments is put together by a script. */
function bytesScript(bytes: Buffer, ids: readonly CallId[], orRecorded: boolean): string | undefined {
  if (bytes.length > LARGEST_SCRIPTED_BYTES) return undefined;
  const places = xmlPlaces(
    bytes.toString('latin1'),
    ids.filter(({ soapPath }) => soapPath),
  );
  if (places.length === 0) return undefined;
  const between = (start = 0, end?: number): string => `atob('${bytes.toString('base64', start, end)}')`;
  const pieces = places.flatMap(({ start, id }, at) => [
    between(places[at - 1]?.end, start),
    `escaped(req.soapHeader?.text(${JSON.stringify(id.soapPath)}).trim() || ${JSON.stringify(orRecorded ? id.value : '')})`,
  ]);
  return `req => {
  const escaped = id => id.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replace(/[^ -~]/gu, c => '&#' + c.codePointAt(0) + ';');
  const pieces = [
    ${[...pieces, between(places.at(-1)?.end)].join(',\n    ')},
  ];
  return Uint8Array.from(pieces.join(''), c => c.charCodeAt(0));
}`;
}
