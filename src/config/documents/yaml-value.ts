import type * as Yaml from 'yaml';
import { type Position, TextSyntaxError } from '../../base/errors.js';
import { isRecord, type Json, type JsonObject, setOwn } from '../../json/json.js';
import { repeatedKey } from './parse-json-document.js';
import { isMergeKey, yaml } from './yaml-library.js';
import { yamlNumber } from './yaml-number.js';

/** Sizes are in characters, with a fixed cost for each value. */
const VALUE_SIZE = 32;
const MOST_ALIASED = 64 * 1024 * 1024;

/** What the aliases of one file have expanded to so far. */
export interface AliasBudget {
  spent: number;
}

/** The data in a YAML document, with exact digits. @throws TextSyntaxError */
export function yamlValue(
  document: Yaml.Document.Parsed,
  budget: AliasBudget,
  positionAt: (offset: number) => Position,
): { value: Json; anchorKeys: Set<string> } {
  const { isAlias, isMap, isScalar } = yaml();
  const anchors = new Map<string, { value: Json; size: number }>();
  const anchorKeys = new Set<string>();
  let topKey = '';
  let size = 0;

  function fail(node: Yaml.ParsedNode, message: string): never {
    const { line, column } = positionAt(node.range[0]);
    throw new TextSyntaxError(message, line, column);
  }

  function convert(node: Yaml.ParsedNode | null): Json {
    if (node === null) return null;
    if (isAlias(node)) return expand(node);
    const sizeBefore = size;
    size += VALUE_SIZE;
    const value = isScalar(node) ? scalar(node) : isMap(node) ? map(node) : node.items.map(convert);
    if (node.anchor) {
      anchors.set(node.anchor, { value, size: size - sizeBefore });
      anchorKeys.add(topKey);
    }
    return value;
  }

  function expand(alias: Yaml.Alias.Parsed): Json {
    const { source: name } = alias;
    // Never valid YAML, and what people write for "any value".
    if (name === '') return '*';
    const anchor = anchors.get(name);
    if (!anchor) fail(alias, `no anchor &${name} ends above this alias; add one, or put *${name} in quotes`);
    size += anchor.size;
    budget.spent += anchor.size;
    if (budget.spent > MOST_ALIASED) {
      fail(alias, "the file's aliases expand to over 64 MB; nest fewer of them, or use bodyFile");
    }
    return anchor.value;
  }

  function scalar({ value, source }: Yaml.Scalar.Parsed): Json {
    size += source.length;
    return typeof value === 'number' ? yamlNumber(source) : (value as Json);
  }

  function keyOf(node: Yaml.ParsedNode): string {
    const key = convert(node);
    if (isScalar(node)) return node.source;
    if (typeof key === 'string' || typeof key === 'number') return String(key);
    return fail(node, 'a key must be text; put a value that starts with {{ or [ in quotes');
  }

  function map(node: Yaml.YAMLMap.Parsed): JsonObject {
    const result: JsonObject = {};
    const written = new Set<string>();
    for (const pair of node.items) {
      if (isMergeKey(pair.key)) {
        merge(result, pair.key, convert(pair.value));
        continue;
      }
      const key = keyOf(pair.key);
      if (written.has(key)) fail(pair.key, repeatedKey(key));
      written.add(key);
      if (node === document.contents) topKey = key;
      setOwn(result, key, convert(pair.value));
    }
    return result;
  }

  function merge(target: JsonObject, at: Yaml.ParsedNode, sources: Json): void {
    for (const source of Array.isArray(sources) ? sources : [sources]) {
      if (!isRecord(source)) fail(at, '<< merges maps only; give it an alias of a map, or a list of them');
      for (const [key, value] of Object.entries(source)) {
        if (!Object.hasOwn(target, key)) setOwn(target, key, value);
      }
    }
  }

  return { value: convert(document.contents), anchorKeys };
}
