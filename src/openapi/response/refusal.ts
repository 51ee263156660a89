import { STATUS_CODES } from 'node:http';
import type { MockRequest } from '../../http/request.js';
import { asciiJson } from '../../json/ascii-json.js';
import { isRecord } from '../../json/json.js';
import {
  isLeftOut,
  keywordOf,
  likelyType,
  NOTHING,
  propertiesOf,
  type Schema,
} from '../../match/api-schema/schema.js';
import type { EncodedBody } from '../../respond/body-encoder.js';
import { wordsOf } from '../../service/sample/plausible-values.js';
import type { Messages, Operation } from '../read/api.js';
import type { Fault } from '../request/check-request.js';
import { itemSchema, variantsOf } from '../request/typed-value.js';
import type { Sampler } from '../sample/sampler.js';
import { responseFor } from './pick-response.js';
import { bestFor, type Responder } from './responder.js';
import { writeContent } from './write-content.js';

/** The names of a property that can hold the reasons, the best first. */
const TEXT_NAMES = [
  /^detail$/,
  /\b(?:message|msg)$/,
  /\b(?:description|reason|details|text)$/,
  /^(?:error|title)$/,
];
const LIST_NAMES = /\b(?:errors?|details?|violations|reasons|messages|problems|issues|invalid params)$/;
const STATUS_NAMES = /^(?:(?:http )?status(?: code)?|code)$/;
const LONGEST_HEADER = 4000;

/** Credentials come first, then types. Between 400 and 422, one that the operation declares goes first. */
export function refusalStatus({ responses }: Messages, faults: readonly Fault[]): number {
  const worst = [401, 415, 406].find((status) => faults.some((fault) => fault.status === status));
  const order = faults.every(({ status }) => status === 422) ? [422, 400] : [400, 422];
  return worst ?? order.find((status) => responses.has(String(status))) ?? 400;
}

/** Writes reasons in the shape that an operation declares for a status. */
export class Refusals {
  readonly #bases = new WeakMap<object, unknown>();

  constructor(
    private readonly responder: Responder,
    private readonly sampler: Sampler,
  ) {}

  /** The body is empty where the operation declares no shape. */
  encode(
    operation: Operation,
    status: number,
    reasons: readonly string[],
    request: MockRequest,
  ): EncodedBody {
    const { responses, security } = operation.messages();
    const declared = responseFor(responses, status);
    // Where it is the only success, the default response is not an error's shape.
    const hasSuccess = [...responses.keys()].some((key) => /^[23]/.test(key));
    const response = hasSuccess || declared !== responses.get('DEFAULT') ? declared : undefined;
    const schemes = status === 401 ? new Set(security.flat().flatMap(({ scheme }) => scheme ?? [])) : [];
    const challenges = [...schemes].flatMap((scheme) => ['www-authenticate', `${scheme} realm="mockwright"`]);
    const own = response ? this.responder.headersOf(response) : [];
    const hasChallenge = own.some((text) => /^www-authenticate$/i.test(text));
    const headers = [...own, ...(hasChallenge ? [] : challenges), 'x-mockwright-reasons', asHeader(reasons)];
    const content = bestFor(response?.contents ?? [], request);
    if (content && !this.#bases.has(content))
      this.#bases.set(content, this.responder.valueOf(content, status));
    const base = content && this.#bases.get(content);
    if (!content || base === undefined) return { status, headers, body: '' };
    const filled = this.#withReasons(base, content.schema, reasons, status, 0);
    const isOpen = isRecord(base) && keywordOf(content.schema, 'additionalProperties') !== NOTHING;
    const candidates = [filled, isOpen ? { ...base, reasons } : undefined].filter(
      (each) => each !== undefined,
    );
    const value = candidates.find((each) => this.sampler.fits(content.schema, each));
    const fallback = this.sampler.fits(content.schema, base) ? base : (filled ?? base);
    return { status, headers, ...writeContent(content, value ?? fallback) };
  }

  /** Undefined when the schema has no place for them. */
  #withReasons(
    base: unknown,
    schema: Schema,
    reasons: readonly string[],
    status: number,
    depth: number,
  ): unknown {
    const variant = variantsOf(schema).find(likelyType);
    const type = variant && likelyType(variant);
    if (!variant || depth > 3) return undefined;
    if (type === 'string') {
      const text = reasons.join('; ').slice(0, keywordOf(variant, 'maxLength'));
      return this.sampler.fits(schema, text) ? text : undefined;
    }
    if (type === 'array') {
      const item = itemSchema(variant);
      const first: unknown = Array.isArray(base) ? base[0] : undefined;
      const items = reasons.map((reason) => this.#withReasons(first, item, [reason], status, depth + 1));
      return items.includes(undefined) ? undefined : items;
    }
    if (type !== 'object') return undefined;
    const start = isRecord(base) ? base : this.sampler.sample(variant, { isFailure: true });
    const result = new Map(Object.entries(isRecord(start) ? start : {}));
    const properties = [...propertiesOf(variant)].filter(([, own]) => !isLeftOut(own, 'response'));
    const fill = ([name, own]: [string, Schema]): boolean => {
      const value = this.#withReasons(result.get(name), own, reasons, status, depth + 1);
      if (value !== undefined) result.set(name, value);
      return value !== undefined;
    };
    for (const [name, own] of properties) {
      const value =
        name === 'title' ? STATUS_CODES[status] : STATUS_NAMES.test(wordsOf(name)) ? status : undefined;
      const isOurs =
        value !== undefined && result.has(name) && (name !== 'code' || !keywordOf(own, 'examples')?.length);
      if (isOurs && this.sampler.fits(own, value)) result.set(name, value);
    }
    const isText = ([, own]: [string, Schema]): boolean => likelyType(own) === 'string';
    const named = (pattern: RegExp) => properties.filter(([name]) => pattern.test(wordsOf(name)));
    const inText = TEXT_NAMES.flatMap(named).filter(isText).some(fill);
    const inList = named(LIST_NAMES)
      .filter((each) => !isText(each))
      .some(fill);
    return inText || inList ? Object.fromEntries(result) : undefined;
  }
}

/** A JSON list in ASCII, of as many as a header can hold. */
function asHeader(reasons: readonly string[]): string {
  let room = LONGEST_HEADER;
  const texts = reasons.map((reason) => asciiJson(JSON.stringify(reason)));
  return `[${texts.filter((text) => (room -= text.length + 1) > 0).join()}]`;
}
