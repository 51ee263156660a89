import { FieldError, messageOf } from '../../base/errors.js';
import { isRecord, stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { parseJson } from '../../json/parse-json.js';

/** The key of a configuration block that carries what TouK's keys cannot say. */
export const PATCH_KEY = 'mockwright';

/** Turns the mock that a block's TouK keys describe into the real one. Only differences travel. */
interface Patch {
  set?: Record<string, unknown>;
  unset?: string[];
  order?: string[];
}

function patched(base: MockDefinition, { set, unset = [], order = [] }: Patch): MockDefinition {
  const fields = new Map(Object.entries({ ...base, ...set }));
  for (const key of unset) fields.delete(key);
  const keys = new Set([...order.filter((key) => fields.has(key)), ...fields.keys()]);
  return Object.fromEntries([...keys].map((key) => [key, fields.get(key)]));
}

/** Undefined when there is no difference. */
export function writePatch(base: MockDefinition, mock: MockDefinition): string | undefined {
  const before = new Map(Object.entries(base).map(([key, value]) => [key, stringifyJson(value)]));
  const fields = Object.entries(mock).filter(([, value]) => value !== undefined);
  const order = fields.map(([key]) => key);
  const set = fields.filter(([key, value]) => before.get(key) !== stringifyJson(value));
  const unset = [...before.keys()].filter((key) => !order.includes(key));
  const patch: Patch = {};
  if (set.length > 0) patch.set = Object.fromEntries(set);
  if (unset.length > 0) patch.unset = unset;
  if (Object.keys(patched(base, patch)).join() !== order.join()) patch.order = order;
  return Object.keys(patch).length > 0 ? stringifyJson(patch) : undefined;
}

const isNameList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** @throws FieldError */
export function applyPatch(base: MockDefinition, text: unknown): MockDefinition {
  try {
    const patch = typeof text === 'string' ? parseJson(text) : undefined;
    if (!isRecord(patch)) throw new Error('it is not a JSON object in quotes');
    const { set = {}, unset = [], order = [], ...others } = patch;
    if (!isRecord(set) || !isNameList(unset) || !isNameList(order) || Object.keys(others).length > 0) {
      throw new Error('it may hold only the object "set" and the lists "unset" and "order"');
    }
    return patched(base, { set, unset, order });
  } catch (error) {
    throw new FieldError(
      [PATCH_KEY],
      `${PATCH_KEY} is damaged (${messageOf(error)}); repair it or dump again`,
    );
  }
}
