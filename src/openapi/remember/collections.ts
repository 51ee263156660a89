import { isJsonType } from '../../http/media-type.js';
import { ANYTHING, keywordOf, likelyType, propertiesOf, type Schema } from '../../match/api-schema/schema.js';
import { wordsOf } from '../../service/sample/plausible-values.js';
import type { Content, Operation, Parameter } from '../read/api.js';
import { itemSchema, possibleTypes, propertyNamesOf, propertySchema } from '../request/typed-value.js';
import { responseFor, usualStatus } from '../response/pick-response.js';

export type Action = 'list' | 'create' | 'read' | 'replace' | 'change' | 'delete';

/** `/orders`, with its items at `/orders/{id}`. */
export interface Collection {
  /** The last parameter of the items' path. */
  readonly parameter: Parameter;
  readonly item: Schema;
  /** The property that holds the parameter's value, if there is one. */
  readonly idField: string | undefined;
  readonly takesPost: boolean;
}

export interface Plan {
  readonly action: Action;
  readonly collection: Collection;
  /** The property of the request's body that holds the item, as in `{ order: … }`. */
  readonly wrapper?: string;
}

const ITEM_ACTIONS = new Map<string, Action>([
  ['GET', 'read'],
  ['PUT', 'replace'],
  ['PATCH', 'change'],
  ['DELETE', 'delete'],
]);
const COLLECTION_ACTIONS = new Map<string, Action>([
  ['GET', 'list'],
  ['POST', 'create'],
]);
const LIST_NAMES = /^(?:data|items|results?|values?|records|content|entries|list)$/i;

const shapeOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');
const isData = ({ type }: Content): boolean =>
  isJsonType(type) || type === '*/*' || type === 'application/x-www-form-urlencoded';
const isObject = (schema: Schema): boolean =>
  possibleTypes(schema).has('object') || possibleTypes(schema).size === 0;

export const dataSchemaOf = (contents: readonly Content[] = []): Schema | undefined =>
  (contents.find(({ type }) => type === 'application/json') ?? contents.find(isData))?.schema;

function replySchema(operation: Operation | undefined): Schema | undefined {
  const responses = operation?.messages().responses;
  return responses && dataSchemaOf(responseFor(responses, usualStatus(responses))?.contents);
}

function objectSentTo(operation: Operation | undefined): Schema | undefined {
  const schema = dataSchemaOf(operation?.messages().body?.contents);
  return schema && isObject(schema) ? schema : undefined;
}

/** `orderId` is held by `orderId`, `order_id` or `id`, and `issue_number` by `number`. */
function idFieldIn(schema: Schema, parameter: string): string | undefined {
  const words = wordsOf(parameter);
  const names = propertyNamesOf(schema).filter(
    (name) => !possibleTypes(propertySchema(schema, name)).has('object'),
  );
  const named = (wanted: string | undefined): string | undefined =>
    names.find((name) => wordsOf(name) === wanted);
  return (
    named(words) ??
    named(words.split(' ').at(-1)) ??
    named('id') ??
    names.find(
      (name) =>
        words === 'id' &&
        wordsOf(name).endsWith(' id') &&
        keywordOf(propertySchema(schema, name), 'readOnly'),
    )
  );
}

/** The property of `{ data: … }` that holds the item. */
export function envelopeKey(schema: Schema, parameter: string): string | undefined {
  if (idFieldIn(schema, parameter)) return undefined;
  const holders = [...propertiesOf(schema)].filter(([, own]) => idFieldIn(own, parameter));
  const isEnvelope =
    holders.length === 1 &&
    (propertiesOf(schema).size === 1 ||
      /^(?:data|result|item)$/i.test(holders[0]?.[0] ?? '') ||
      wordsOf(parameter).startsWith(wordsOf(holders[0]?.[0] ?? '')));
  return isEnvelope ? holders[0]?.[0] : undefined;
}

/** The property of `{ items: […] }` that holds the list. */
export function listKey(schema: Schema): string | undefined {
  const lists = [...propertiesOf(schema)].filter(
    ([, own]) => likelyType(own) === 'array' && isObject(itemSchema(own)),
  );
  const likely = lists.filter(([name]) => !/^_?(?:links|errors|warnings|messages|included)$/i.test(name));
  return (likely.length === 1 ? likely[0] : likely.find(([name]) => LIST_NAMES.test(name)))?.[0];
}

/** Tells which operations plainly list, create, read, change or delete the items of a collection. */
export class Collections {
  readonly #byRoute: Map<string, Operation>;
  readonly #plans = new Map<Operation, Plan | undefined>();

  constructor(operations: readonly Operation[]) {
    const plain = operations.filter(({ path }) => !/[?#]/.test(path));
    this.#byRoute = new Map(plain.map((each) => [`${each.method} ${shapeOf(each.path)}`, each]));
  }

  planFor(operation: Operation): Plan | undefined {
    if (!this.#plans.has(operation)) this.#plans.set(operation, this.#plan(operation));
    return this.#plans.get(operation);
  }

  #plan(operation: Operation): Plan | undefined {
    const shape = shapeOf(operation.path);
    const isItem = shape.endsWith('/{}');
    const action = (isItem ? ITEM_ACTIONS : COLLECTION_ACTIONS).get(operation.method);
    const collection = action && this.#collectionAt(isItem ? shape.slice(0, -3) : shape);
    if (!action || !collection) return undefined;
    if (action === 'list') {
      const list = replySchema(operation);
      return list && (likelyType(list) === 'array' || listKey(list)) ? { action, collection } : undefined;
    }
    if (action === 'read' || action === 'delete') return { action, collection };
    const sent = objectSentTo(operation);
    if (!sent) return undefined;
    const [only, another] = propertiesOf(sent);
    const isWrapped =
      only &&
      !another &&
      likelyType(only[1]) === 'object' &&
      !propertyNamesOf(collection.item).includes(only[0]);
    return { action, collection, wrapper: isWrapped ? only[0] : undefined };
  }

  #collectionAt(shape: string): Collection | undefined {
    const onItem = (method: string): Operation | undefined => this.#byRoute.get(`${method} ${shape}/{}`);
    const post = this.#byRoute.get(`POST ${shape}`);
    const any = [...ITEM_ACTIONS.keys()].map(onItem).find(Boolean);
    const name = any && /\{([^{}]+)\}\/?$/.exec(any.path)?.[1];
    const parameter = any?.messages().parameters.find((each) => each.in === 'path' && each.name === name);
    const sent = objectSentTo(post) ?? objectSentTo(onItem('PUT'));
    const shown = replySchema(onItem('GET')) ?? replySchema(post) ?? sent ?? ANYTHING;
    if (!parameter || !sent || !isObject(shown)) return undefined;
    const key = envelopeKey(shown, parameter.name);
    const item = key === undefined ? shown : propertySchema(shown, key);
    const idField =
      idFieldIn(item, parameter.name) ?? (propertyNamesOf(item).length === 0 ? 'id' : undefined);
    return { parameter, item, idField, takesPost: objectSentTo(post) !== undefined };
  }
}
