import type { Action } from './collections.js';

export type Item = Record<string, unknown>;

/** What one call does to the state. */
export interface Step {
  action: Action;
  /** The collection's path, and its key in the state. */
  key: string;
  /** From the path. */
  id?: string | number;
  idField?: string;
  wrapper?: string;
  /** The body may name the new item's id. */
  takesId?: boolean;
  /** A PUT may make an item that is not there. */
  mayCreate?: boolean;
  /** Ids count up from `first`, or are the first free one of `texts`. */
  newId?: { first: number; isText: boolean } | { texts: string[] };
}

export interface Outcome {
  kind: 'listed' | 'found' | 'created' | 'missing' | 'taken';
  id?: string;
  items?: Item[];
  item?: Item;
}

interface Request {
  input: ({ body?: unknown } & Record<symbol, Step | undefined>) | null;
}

/** Runs in the sandbox as a mock's script, so that spaces, Redis and resets treat its state as any other. It can use nothing outside itself. */
export function rememberScript({ input }: Request, context: { state: Item }): Outcome | undefined {
  const step = input?.[Symbol.for('mockwright.step')];
  if (!input || !step) return undefined;
  const { action, key, idField, wrapper, newId } = step;
  const isItem = (value: unknown): value is Item =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  const sent = wrapper !== undefined && isItem(input.body) ? input.body[wrapper] : (input.body ?? {});
  if (!isItem(sent)) return undefined;

  const { state } = context;
  const written = state[key] ?? {};
  const items = (
    Array.isArray(written)
      ? Object.fromEntries(written.map((item: Item, at) => [item[idField ?? 'id'] ?? at + 1, item]))
      : written
  ) as Record<string, Item>;
  const has = (id: unknown): boolean => Object.hasOwn(items, String(id));
  const store = (id: unknown, fields: Item, kind: Outcome['kind']): Outcome => {
    const item = idField === undefined ? fields : { ...fields, [idField]: id };
    Object.defineProperty(items, String(id), {
      value: item,
      enumerable: true,
      writable: true,
      configurable: true,
    });
    if (state[key] !== items) state[key] = items;
    return { kind, id: String(id), item };
  };
  const merged = (target: unknown, patch: unknown): unknown => {
    if (!isItem(patch)) return patch;
    const members = new Map(isItem(target) ? Object.entries(target) : []);
    for (const [name, value] of Object.entries(patch)) {
      if (value === null) members.delete(name);
      else members.set(name, merged(members.get(name), value));
    }
    return Object.fromEntries(members);
  };
  const freeId = (): unknown => {
    if (!newId || 'texts' in newId) return newId?.texts.find((text) => !has(text)) ?? newId?.texts[0];
    // A deleted item's id is not given out again.
    state['last ids'] ??= {};
    const lastIds = state['last ids'] as Record<string, number>;
    let number = Math.max(newId.first, (lastIds[key] ?? 0) + 1);
    while (has(number)) number++;
    lastIds[key] = number;
    return newId.isText ? String(number) : number;
  };

  if (action === 'list') return { kind: 'listed', items: Object.values(items) };
  if (action === 'create') {
    const own = step.takesId && idField !== undefined ? sent[idField] : undefined;
    const id = own === '' ? freeId() : (own ?? freeId());
    return has(id) ? { kind: 'taken', id: String(id as string) } : store(id, sent, 'created');
  }
  const id = String(step.id);
  if (!has(id)) return step.mayCreate ? store(step.id, sent, 'created') : { kind: 'missing', id };
  const item = items[id] as Item;
  const keptId = (idField !== undefined && item[idField]) || step.id;
  if (action === 'replace') return store(keptId, sent, 'found');
  if (action === 'change') return store(keptId, merged(item, sent) as Item, 'found');
  if (action === 'delete') {
    delete items[id];
    if (state[key] !== items) state[key] = items;
    for (const inner of Object.keys(state)) if (inner.startsWith(`${key}/${id}/`)) delete state[inner];
  }
  return { kind: 'found', id, item };
}
