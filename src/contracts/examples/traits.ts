import { isRecord, type Json } from '../../json/json.js';
import type { MatchDefinition, TextMatch } from '../../model/match-definition.js';
import { type MultiMap, readableHeader, readableHeaders } from '../../http/multi-map.js';
import type { MockRequest } from '../../http/request.js';
import { parseCookies } from '../../http/url-parts.js';
import { endToEndHeaders } from '../../respond/headers/raw-headers.js';
import { groupBy } from '../../base/group-by.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { contentCondition, envelopeOf, isLeafPart } from './body-condition.js';
import { CALL_ID } from './call-ids.js';
import type { ExampleCall } from './example-call.js';
import { GAP, hasGap, textCondition, withoutGapNames } from './gaps.js';

/** What a value looks like. An earlier kind is more likely to have chosen the answer, and a later one to be chance. */
export const KINDS = ['word', 'other', 'credential', 'client', 'generated'] as const;

/** One thing about a request, besides its URL and the content of its body, that may have chosen its answer. */
export interface Trait {
  /** Equal in calls that this trait does not tell apart. */
  value: string;
  kind: (typeof KINDS)[number];
  /** Takes this value. A masked one has a script's expression instead. */
  test: MatchDefinition | string;
  /** Takes any value. */
  present: MatchDefinition;
}

interface Place {
  values: string[];
  condition: (value: TextMatch) => MatchDefinition;
  /** How a script reads it. */
  script?: string;
  kind?: Trait['kind'];
  /** Gives the value as a script sees it. */
  decode?: (sent: string) => string;
}

type Places = [name: string, place: Place][];

const TRANSPORT_HEADERS = ['host', 'content-length', 'content-encoding', 'accept-encoding', 'expect', 'via'];
const CLIENT_HEADER = /^(user-agent|referer|cache-control|pragma|sec-ch-.*)$/;
const PER_CALL_HEADER =
  /^(date|tracestate|baggage|b3|x-b3-.*|sentry-trace|sec-fetch-.*|priority)$|nonce$|timestamp$/;
const PER_CALL_ELEMENT = /^(Nonce|Created|Timestamp|Signature|EncryptedKey|EncryptedData|Sequence)$/;
/** A UUID, a hash, a time or a random token. */
const GENERATED = /[\da-f]{8}-[\da-f]{4}|\d{10}|\d\d:\d\d:\d\d|^(?=.*\d)[\w+/=-]{16,}$/i;

const PRESENT = { present: true };

const known = new WeakMap<ExampleCall, Map<string, Trait>>();

export function traitsOf(call: ExampleCall): Map<string, Trait> {
  let traits = known.get(call);
  if (!traits) {
    const places = [headerPlaces, soapPlaces, partPlaces, maskedPlaces].flatMap((find) => find(call.request));
    traits = new Map(places.map(([name, place]) => [name, traitAt(place, call)]));
    known.set(call, traits);
  }
  return traits;
}

function traitAt(place: Place, { unmask }: ExampleCall): Trait {
  const { values, condition, script, decode = String } = place;
  const text = values.join('\n');
  const present = condition(PRESENT);
  const secret = script !== undefined && values.length === 1 && hasGap(text) ? unmask?.(text) : undefined;
  if (script !== undefined && secret !== undefined)
    return { ...credentialTest(script, text, decode(secret)), kind: 'credential', present };
  const plain = text.replace(GAP, '');
  return {
    value: withoutGapNames(text),
    kind: place.kind ?? (GENERATED.test(plain) ? 'generated' : /\d|\w{16}/.test(plain) ? 'other' : 'word'),
    test: condition(values.length === 1 ? textCondition(text) : values.map(textCondition)),
    present,
  };
}

/**
 * The file must not hold the credential, so it is known by a checksum of 16 bits. A client that was handed the
 * mask by the replay sends that instead. Of Basic authentication only the user's name counts.
 */
function credentialTest(script: string, masked: string, secret: string): Pick<Trait, 'value' | 'test'> {
  const basic = /^basic +(\S+)/i.exec(secret)?.[1];
  const [read, text] =
    basic === undefined
      ? [`String(${script})`, secret]
      : [
          `atob(/^basic +(\\S+)/i.exec(${script})?.[1] ?? '').split(':')[0]`,
          Buffer.from(basic, 'base64').toString('latin1').replace(/:.*/s, ''),
        ];
  const sum = Array.from(text).reduce((total, c) => (total * 31 + c.charCodeAt(0)) % 65_521, 0);
  const checksum = `[...${read}].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 65521, 0)`;
  return {
    value: `checksum ${sum}`,
    test: `(${script} === ${JSON.stringify(masked)} || ${checksum} === ${sum})`,
  };
}

const member = (key: string | number): string => `?.[${JSON.stringify(key)}]`;

const namedPlaces = (part: 'headers' | 'cookies' | 'query' | 'form', fields: MultiMap | null): Places =>
  [...(fields ?? [])].map(([name, values]) => [
    `${part} ${name}`,
    {
      values,
      condition: (value) => ({ [part]: name === 'withFields' ? [{ name, value }] : { [name]: value } }),
      script: `req.${part}${member(name)}`,
      ...(part === 'headers' && CLIENT_HEADER.test(name) && { kind: 'client' }),
      ...(part === 'headers' && { decode: readableHeader }),
      ...(part === 'cookies' && {
        decode: (sent) => parseCookies([`c=${readableHeader(sent)}`]).get('c')?.[0] ?? '',
      }),
    },
  ]);

function headerPlaces({ data, cookies }: MockRequest): Places {
  const headers = readableHeaders(endToEndHeaders(data.rawHeaders, [...TRANSPORT_HEADERS, 'cookie']));
  for (const [name, values] of headers) {
    if (CALL_ID.test(name) || PER_CALL_HEADER.test(name)) headers.delete(name);
    else if (name === 'content-type')
      headers.set(
        name,
        values.map((type) => type.replace(/\b(boundary|start)=("[^"]*"|[^;]*)/gi, '$1=__any_0__')),
      );
  }
  return [...namedPlaces('headers', headers), ...namedPlaces('cookies', cookies)];
}

/** The SOAP Header, and what follows the payload in the Body. */
function soapPlaces(request: MockRequest): Places {
  const { header, body } = envelopeOf(request) ?? {};
  const below = (parent: XmlElement, at: string, from = 0): Places => {
    const children = childElements(parent);
    const wanted = new Set(children.slice(from));
    return [...groupBy(children, ({ name }) => name)]
      .filter(([name]) => !CALL_ID.test(name) && !PER_CALL_ELEMENT.test(name))
      .flatMap(([name, same]) =>
        same.flatMap((child, index) =>
          wanted.has(child) ? inside(child, `${at}/${name}[${index + 1}]`) : [],
        ),
      );
  };
  const inside = (element: XmlElement, at: string): Places => [
    ...(childElements(element).length > 0 ? below(element, at) : [xmlPlace(at, textOf(element))]),
    ...element.attributes
      .filter(({ name, prefix }) => !(prefix && name === 'Id'))
      .map(({ name, value }) => xmlPlace(`${at}/@${name}`, value)),
  ];
  return [...(header ? below(header, 'Header') : []), ...(body ? below(body, 'Body', 1) : [])];
}

function xmlPlace(at: string, text: string): Places[number] {
  const path = at.replaceAll('[1]', '');
  return [
    at,
    {
      values: [text.trim()],
      condition: (value) => ({ xpath: { [`/Envelope/${at}`]: value } }),
      script: path.includes('[') ? undefined : `req.xml?.text(${JSON.stringify(path)}).trim()`,
      decode: (sent) => sent.trim(),
    },
  ];
}

function partPlaces({ parts, rootPart }: MockRequest): Places {
  return (parts ?? []).filter(isLeafPart).flatMap((part): Places => {
    // A Content-ID may be new on each call, and a position is not.
    const { position, name = position } = part;
    const places = (['filename', 'contentType'] as const).flatMap((key): Places => {
      const value = part[key];
      const condition = (wanted: TextMatch): MatchDefinition => ({
        multipart: { [name]: { [key]: wanted } },
      });
      return value === undefined ? [] : [[`part ${position} ${key}`, { values: [value], condition }]];
    });
    if (!rootPart || part === rootPart) return places;
    // The condition on a SOAP payload leaves out its attachments.
    const content = contentCondition(part);
    const condition = (wanted: TextMatch): MatchDefinition => ({
      multipart: { [name]: wanted === PRESENT ? { size: PRESENT } : content },
    });
    return [...places, [`part ${position}`, { values: [JSON.stringify(content)], kind: 'other', condition }]];
  });
}

/** The URL and the body are compared with a wildcard for each credential in them, so these are left to check. */
function maskedPlaces(request: MockRequest): Places {
  const inData = (value: Json | undefined, script: string): Places => {
    if (typeof value === 'string') return [[script, { values: [value], script, condition: () => ({}) }]];
    const entries = Array.isArray(value) || isRecord(value) ? Object.entries(value) : [];
    return entries.flatMap(([key, item]) => inData(item, script + member(key)));
  };
  if (!hasGap(request.data.url) && !hasGap(request.text)) return [];
  return [
    ...inData([...request.segments], 'req.path'),
    ...namedPlaces('query', request.query),
    ...namedPlaces('form', request.form),
    ...inData(request.json, 'req.json'),
  ].filter(([, { values }]) => hasGap(values.join()));
}
