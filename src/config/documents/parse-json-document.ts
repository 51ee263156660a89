import type * as Jsonc from 'jsonc-parser';
import type { Locate, SourceDocument } from '../source-file.js';
import { TextSyntaxError } from '../../base/errors.js';
import { isRecord, type Json } from '../../json/json.js';
import { lazyModule } from '../../base/lazy-module.js';
import { parseJson } from '../../json/parse-json.js';
import { offsetInScalar, positionFinder } from './positions.js';

const jsonc = lazyModule<typeof Jsonc>('jsonc-parser');

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"\s*(:)?/g;

/** @throws TextSyntaxError, also for a repeated key, whose first value `JSON.parse` would drop unseen. */
export function parseJsonDocument(text: string): SourceDocument {
  const value = parseWithRemedy(text);
  if (keysWritten(text) !== keysHeld(value)) refuseRepeatedKey(text);
  return { value, locate: jsonLocator(text) };
}

function parseWithRemedy(text: string): Json {
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    const { message, line, column } = error;
    const lines = text.split('\n', line);
    const rest = lines.at(-1)?.slice(column - 1) ?? '';
    const before = lines.join('\n').slice(0, -rest.length || undefined);
    throw new TextSyntaxError(`${message}; ${remedyFor(before, rest)}`, line, column);
  }
}

function remedyFor(before: string, rest: string): string {
  if (/^\/[/*]/.test(rest)) return 'JSON has no comments, so remove this one, or use YAML';
  if (/^[}\]]/.test(rest) && before.trimEnd().endsWith(',')) return 'remove the comma after the last item';
  return 'check the quotes, commas and brackets here, and that the file is whole';
}

function keysWritten(text: string): number {
  let count = 0;
  STRING.lastIndex = 0;
  for (let found = STRING.exec(text); found; found = STRING.exec(text)) if (found[1]) count++;
  return count;
}

function keysHeld(root: Json): number {
  let count = 0;
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    const items: unknown[] = Array.isArray(value) ? value : isRecord(value) ? Object.values(value) : [];
    if (items !== value) count += items.length;
    for (const item of items) if (typeof item === 'object') pending.push(item);
  }
  return count;
}

function refuseRepeatedKey(text: string): void {
  const open: Set<string>[] = [];
  jsonc().visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty: (key, _offset, _length, line, column) => {
      if (open.at(-1)?.has(key)) throw new TextSyntaxError(repeatedKey(key), line + 1, column + 1);
      open.at(-1)?.add(key);
    },
  });
}

export const repeatedKey = (key: string): string =>
  `the key "${key}" appears twice; remove one, or give the key a list`;

function jsonLocator(text: string): Locate {
  const positionAt = positionFinder(text);
  let tree: Jsonc.Node | undefined;
  return (field, within) => {
    try {
      tree ??= jsonc().parseTree(text);
    } catch {
      return undefined; // Nested too deeply for this parser; the fault is still reported.
    }
    for (let depth = field.length; tree && depth >= 0; depth--) {
      const node = jsonc().findNodeAtLocation(tree, field.slice(0, depth));
      if (!node) continue;
      if (within && node.type === 'string') {
        const written = text.slice(node.offset, node.offset + node.length);
        return positionAt(node.offset + offsetInScalar(written, node.value as string, within));
      }
      return positionAt(node.parent?.type === 'property' ? node.parent.offset : node.offset);
    }
    return undefined;
  };
}
