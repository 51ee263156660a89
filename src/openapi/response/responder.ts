import { STATUS_CODES } from 'node:http';
import { listOf } from '../../base/list-of.js';
import { isJsonType, isXmlType, parseMediaType } from '../../http/media-type.js';
import { findHeader } from '../../http/multi-map.js';
import type { MockRequest } from '../../http/request.js';
import { isRecord } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { declaredTypes, likelyType, type TypeName } from '../../match/api-schema/schema.js';
import type { EncodedBody } from '../../respond/body-encoder.js';
import { typeOfText } from '../../respond/body/content-type.js';
import { plainEncoder } from '../../respond/body/plain-encoder.js';
import { problemReply } from '../../respond/problem-reply.js';
import type { ScriptOutput } from '../../sandbox/script-runner.js';
import type { Content, Messages, Operation, Parameter, Response } from '../read/api.js';
import { contentFor } from '../request/read-request.js';
import type { Sampler } from '../sample/sampler.js';
import { negotiate } from './negotiate.js';
import { type Preference, preferenceOf, responseFor, statusOf, usualStatus } from './pick-response.js';
import { concreteType, headerFor, plainText, writeContent, type Written } from './write-content.js';

/** A sample of one of these would be untrue of the response. */
const SET_BY_SERVER =
  /^(?:content-(?:type|length|encoding|range)|transfer-encoding|connection|keep-alive|trailer|upgrade|date)$/i;

/** Writes an operation's responses: what a mock gave, in the declared form, or else a sample. */
export class Responder {
  readonly #samples = new WeakMap<Content, Map<string, Written>>();
  readonly #headers = new WeakMap<Response, string[]>();

  constructor(private readonly sampler: Sampler) {}

  encode(operation: Operation, output: ScriptOutput, request: MockRequest): EncodedBody {
    const { responses } = operation.messages();
    const { body } = output;
    if (body.kind === 'fault') return plainEncoder(output, request);
    const preference = body.kind === 'empty' && output.status === undefined ? preferenceOf(request) : {};
    const status = output.status ?? preferredStatus(responses, preference);
    const response = responseFor(responses, status);
    const contents = status === 204 || status === 304 ? [] : (response?.contents ?? []);
    const unmet = unmetPreference(responses, response, preference);
    if (unmet) return problem(400, `${operation.name} has ${unmet}`);

    const ownType = output.headers && findHeader(output.headers, 'content-type');
    const choose = (among: readonly Content[]): Content | undefined =>
      ownType ? contentFor(among, parseMediaType(ownType).type) : bestFor(among, request);
    const usual = {
      status: output.status === undefined ? status : undefined,
      headers: response && this.headersOf(response),
    };
    if (body.kind === 'empty') {
      const { example, dynamic } = preference;
      const content = choose(
        contents.filter(({ examples }) => example === undefined || examples.has(example)),
      );
      const isGenerated = dynamic === 'true' && example === undefined;
      return {
        body: '',
        ...usual,
        ...(content && this.#sample(content, status, isGenerated ? undefined : (example ?? ''))),
      };
    }
    const plain = plainEncoder(output, request);
    const content = choose(suitable(contents, body));
    return { ...plain, ...usual, ...(content && inDeclaredForm(content, body, plain)) };
  }

  /** The file's example, or else a generated value. Undefined when the file says nothing of the body. */
  valueOf({ examples, schema, type }: Content, status: number): unknown {
    const kind = isJsonType(type) ? declaredTypes(schema) : undefined;
    // Text in the place of an object, say, is a note to the reader, and no client could parse it.
    const example = [...examples.values()].find(
      (each) => !kind?.length || kind.some((name) => isOfKind(each, name)),
    );
    return example ?? this.sampler.sample(schema, { isFailure: status >= 400 });
  }

  headersOf(response: Response): string[] {
    let headers = this.#headers.get(response);
    if (!headers) {
      const sent = response.headers.filter(
        ({ name }) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !SET_BY_SERVER.test(name),
      );
      this.#headers.set(
        response,
        (headers = sent.flatMap((header) => [header.name, this.#headerValue(header)])),
      );
    }
    return headers;
  }

  #headerValue({ name, schema, examples, explode, style }: Parameter): string {
    const [
      value = this.sampler.sample(schema, { name: name.replace(/^(?:content-)?location$/i, 'url') }) ??
        'sample',
    ] = examples.values();
    const items = isRecord(value)
      ? Object.entries(value).map(([key, held]) => `${key}${explode ? '=' : ','}${plainText(held)}`)
      : [value].flat();
    return (style === 'json' ? plainText(value) : items.map(plainText).join())
      .replace(/[^ -~]+/g, ' ')
      .trim();
  }

  /** `example` is a name, `''` for the first if there is one, or undefined for none. */
  #sample(content: Content, status: number, example: string | undefined): Written {
    const known = this.#samples.get(content) ?? new Map<string, Written>();
    this.#samples.set(content, known);
    const key = example === undefined ? '' : `=${example}`;
    let written = known.get(key);
    if (!written) {
      const value = example
        ? content.examples.get(example)
        : this.valueOf(example === '' ? content : { ...content, examples: new Map() }, status);
      const blank = isJsonType(content.type) || isXmlType(content.type) ? {} : '';
      known.set(key, (written = writeContent(content, value === undefined ? blank : value)));
    }
    return written;
  }
}

/** A response that the caller cannot accept is still better than none. */
export const bestFor = (contents: readonly Content[], request: MockRequest): Content | undefined =>
  contents.length < 2
    ? contents[0]
    : (negotiate(contents, request.header('accept')) ?? negotiate(contents, undefined));

const isOfKind = (value: unknown, type: TypeName): boolean =>
  (type === 'object') === isRecord(value) && (type === 'array') === Array.isArray(value);

const exampleNames = (response: Response | undefined): string[] =>
  response?.contents.flatMap(({ examples }) => [...examples.keys()].filter(Boolean)) ?? [];

function preferredStatus(responses: Messages['responses'], { code, example }: Preference): number {
  if (code !== undefined) return Number(code);
  const usual = usualStatus(responses);
  if (example === undefined || exampleNames(responseFor(responses, usual)).includes(example)) return usual;
  const [key] = [...responses].find(([, response]) => exampleNames(response).includes(example)) ?? [];
  return key === undefined ? usual : key === 'DEFAULT' ? 500 : statusOf(key);
}

function unmetPreference(
  responses: Messages['responses'],
  response: Response | undefined,
  { code, example }: Preference,
): string | undefined {
  if (code !== undefined && !(response && /^[2-5]\d\d$/.test(code)))
    return `no response "${code.slice(0, 40)}"; prefer one of ${listOf(responses.keys()).toLowerCase()}`;
  if (example === undefined || exampleNames(response).includes(example)) return undefined;
  const names = code === undefined ? [...responses.values()].flatMap(exampleNames) : exampleNames(response);
  return `no example "${example.slice(0, 200)}"; ${names.length > 0 ? `prefer one of ${listOf(names)}` : 'it has no named ones'}`;
}

export function problem(status: number, detail: string): EncodedBody {
  const { body } = problemReply(status, STATUS_CODES[status] ?? '', detail);
  return { status, body, contentType: 'application/problem+json' };
}

type GivenBody = Exclude<ScriptOutput['body'], { kind: 'empty' | 'fault' }>;

/** Data can be written in any form. Text that is JSON or XML already stays that. */
function suitable(contents: readonly Content[], body: GivenBody): readonly Content[] {
  if (body.kind === 'json' || contents.length < 2) return contents;
  const family = (type: string): string => (isJsonType(type) ? 'json' : isXmlType(type) ? 'xml' : 'other');
  const own = body.kind === 'bytes' ? 'other' : family(typeOfText(body.text));
  const alike = contents.filter(({ type }) => family(type) === own);
  return alike.length > 0 ? alike : contents;
}

function inDeclaredForm(content: Content, body: GivenBody, plain: EncodedBody): Partial<Written> {
  const type = concreteType(content, parseMediaType(plain.contentType).type);
  if (body.kind === 'bytes') return { contentType: type };
  if (body.kind === 'json' && !isJsonType(type)) return writeContent(content, parseJson(body.text));
  const isJsonString = body.kind === 'text' && isJsonType(type) && likelyType(content.schema) === 'string';
  if (isJsonString && !body.text.startsWith('"')) return writeContent(content, body.text);
  return { contentType: headerFor(content, type, body.text) };
}
