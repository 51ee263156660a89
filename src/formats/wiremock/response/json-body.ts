import type * as Jsonc from 'jsonc-parser';
import { lazyModule } from '../../../base/lazy-module.js';
import { type Json, stringifyJson } from '../../../json/json.js';
import type { FieldPath } from '../../../base/errors.js';
import type { Origin } from '../options.js';

const jsonc = lazyModule<typeof Jsonc>('jsonc-parser');
const trees = new WeakMap<Origin, Jsonc.Node | undefined>();

/** JavaScript puts keys that are whole numbers first, so only the source knows their order. */
function asWritten(field: FieldPath, origin: Origin): string | undefined {
  const { text = '' } = origin;
  if (!trees.has(origin)) trees.set(origin, jsonc().parseTree(text));
  const root = trees.get(origin);
  const node = root && jsonc().findNodeAtLocation(root, [...field]);
  const compact = ({ type, children = [], offset, length, value }: Jsonc.Node): string => {
    const parts = children.map(compact);
    if (type === 'property') return parts.join(':');
    if (type === 'object' || type === 'array')
      return type === 'object' ? `{${parts.join()}}` : `[${parts.join()}]`;
    return type === 'number' ? text.slice(offset, offset + length) : JSON.stringify(value);
  };
  return node && compact(node);
}

/** The bytes that WireMock sends for a `jsonBody`, which has emoji as escapes. */
export function jsonBodyText(value: Json, field: FieldPath, origin: Origin): string {
  const text = stringifyJson(value);
  return ((/[{,]"\d+":/.test(text) && asWritten(field, origin)) || text)
    .replace(/[\ud800-\udfff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`)
    .replace(/\\(?:u([\da-f]{4})|.)/g, (escape, hex?: string) => (hex ? `\\u${hex.toUpperCase()}` : escape));
}
