import { randomInt, randomUUID } from 'node:crypto';
import type { MockRequest } from '../../http/request.js';
import { percentDecode } from '../../http/url-parts.js';
import { stringifyJson } from '../../json/json.js';
import { allOf, isLeftOut, keywordOf, likelyType, type Schema } from '../../match/api-schema/schema.js';
import type { ScriptOutput } from '../../sandbox/script-runner.js';
import type { Api, Operation } from '../read/api.js';
import { readParameters } from '../request/read-request.js';
import { itemSchema, propertyNamesOf, propertySchema, typedValue } from '../request/typed-value.js';
import { preferenceOf, responseFor, usualStatus } from '../response/pick-response.js';
import type { Route } from '../router.js';
import type { Sampler } from '../sample/sampler.js';
import { limitOf } from '../sample/scalar-candidates.js';
import {
  type Collection,
  Collections,
  dataSchemaOf,
  envelopeKey,
  listKey,
  type Plan,
} from './collections.js';
import { pageFields, pageOf } from './list-page.js';
import type { Item, Outcome, Step } from './remember-script.js';
import { Shaper } from './shaper.js';

const IDS_OFFERED = 5;

/** `remember`, on either side of its script: what a call should do to the state, and how to answer once it has. */
export class Memory {
  readonly #collections: Collections;
  readonly #shaper: Shaper;
  readonly #idSchemas = new WeakMap<Collection, Schema>();

  constructor(
    api: Api,
    private readonly sampler: Sampler,
  ) {
    this.#collections = new Collections(api.operations);
    this.#shaper = new Shaper(sampler);
  }

  /** Undefined for a call that keeps its sample. */
  stepFor({ operation, segments }: Route, request: MockRequest): Step | undefined {
    const plan = this.#collections.planFor(operation);
    const { code, example } = preferenceOf(request);
    if (!plan || (code ?? example) !== undefined || request.mediaType.type.startsWith('multipart/'))
      return undefined;
    const { action, collection, wrapper } = plan;
    const { idField, item, takesPost } = collection;
    const isOnItem = action !== 'list' && action !== 'create';
    const path = segments.map(percentDecode);
    const id = isOnItem ? typedValue(path.pop(), this.#idSchema(collection)) : undefined;
    return {
      action,
      key: `/${path.join('/')}`,
      id: typeof id === 'number' || id === undefined ? id : String(id as string),
      idField,
      wrapper,
      takesId: idField !== undefined && !isLeftOut(propertySchema(item, idField), 'request'),
      mayCreate: action === 'replace' && (!takesPost || operation.messages().responses.has('201')),
      newId: action === 'create' ? this.#newId(collection) : undefined,
    };
  }

  /** The response for what the script found or stored. `status` is the mock's own. */
  outputFor(route: Route, outcome: Outcome, status: number | undefined, request: MockRequest): ScriptOutput {
    const { operation } = route;
    const plan = this.#collections.planFor(operation) as Plan;
    status ??= statusFor(operation, outcome);
    const response = responseFor(operation.messages().responses, status);
    const schema = dataSchemaOf(response?.contents);
    const value =
      schema &&
      (outcome.items
        ? this.#list(route, outcome.items, schema, request)
        : this.#item(plan, outcome.item ?? {}, schema));
    const tail = plan.action === 'create' ? `/${encodeURIComponent(outcome.id ?? '')}` : '';
    const location = `${request.data.urlPrefix ?? ''}${request.rawPath.replace(/\/$/, '')}${tail}`;
    return {
      status,
      headers: outcome.kind === 'created' ? ['location', location] : [],
      body: value === undefined ? { kind: 'empty' } : { kind: 'json', text: stringifyJson(value) },
    };
  }

  /** Undefined where the response is about something else, such as `{ deleted: true }`. */
  #item({ collection }: Plan, item: Item, schema: Schema): unknown {
    const key = envelopeKey(schema, collection.parameter.name);
    if (key !== undefined) return this.#shaper.shape({ [key]: item }, schema);
    const names = propertyNamesOf(schema);
    const isAboutIt = names.length === 0 || names.some((name) => Object.hasOwn(item, name));
    if ((likelyType(schema) ?? 'object') === 'object')
      return isAboutIt ? this.#shaper.shape(item, schema) : undefined;
    const id = item[collection.idField ?? ''];
    return id !== undefined && this.sampler.fits(schema, id) ? id : undefined;
  }

  #list(route: Route, items: readonly Item[], schema: Schema, request: MockRequest): unknown {
    const key = likelyType(schema) === 'array' ? undefined : listKey(schema);
    const item = itemSchema(key === undefined ? schema : propertySchema(schema, key));
    const withDefaults = items.map((each) => this.#shaper.shape(each, item) as Item);
    const page = pageOf(
      withDefaults,
      item,
      route.operation.messages().parameters,
      readParameters(route, request),
    );
    if (key === undefined) return page.items;
    return {
      ...(this.#shaper.shape({ ...pageFields(schema, page), [key]: [] }, schema) as Item),
      [key]: page.items,
    };
  }

  /** An id must suit both the path and the item. Where they disagree on its type, the item decides. */
  #idSchema(collection: Collection): Schema {
    const { parameter, item, idField } = collection;
    let schema = this.#idSchemas.get(collection);
    if (!schema) {
      const own = propertySchema(item, idField ?? '');
      const [inItem, inPath] = [likelyType(own), likelyType(parameter.schema)];
      schema =
        idField === undefined || !inItem
          ? parameter.schema
          : inItem === inPath
            ? allOf([own, parameter.schema])
            : own;
      this.#idSchemas.set(collection, schema);
    }
    return schema;
  }

  #newId(collection: Collection): Step['newId'] {
    const schema = this.#idSchema(collection);
    const first = Math.ceil(Math.max(1, limitOf(schema, 'minimum'), limitOf(schema, 'exclusiveMinimum') + 1));
    if (likelyType(schema) !== 'string') return { first, isText: false };
    const format = keywordOf(schema, 'format');
    if (!format && ['1', '10000'].every((id) => this.sampler.fits(schema, id)))
      return { first, isText: true };
    const another = (): string =>
      format === 'uuid'
        ? randomUUID()
        : String(this.sampler.sample(schema, { name: 'id', turn: randomInt(1, 2 ** 30) }));
    return { texts: Array.from({ length: IDS_OFFERED }, another) };
  }
}

function statusFor(operation: Operation, { kind }: Outcome): number {
  const { responses } = operation.messages();
  const liked = kind === 'created' ? [201] : [200, 204];
  return liked.find((status) => responses.has(String(status))) ?? usualStatus(responses);
}
