import type * as Yaml from 'yaml';
import type { FieldPath, Position } from '../../base/errors.js';
import { offsetInScalar } from './positions.js';
import { isMergeKey, yaml } from './yaml-library.js';

type Node = Yaml.ParsedNode | null | undefined;

/** Finds where a field, or else its nearest parent, is written, following aliases and merge keys. */
export function yamlOffsetFinder(
  document: Yaml.Document.Parsed,
  text: string,
): (field: FieldPath, within?: Position) => number {
  const { isAlias, isMap, isScalar, isSeq, visit } = yaml();
  const targets = new Map<unknown, Node>();
  const anchors = new Map<string, Node>();
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node as Yaml.ParsedNode);
    },
  });
  const follow = (node: Node): Node => (isAlias(node) ? targets.get(node) : node);

  function child(parent: Node, step: string | number): { key: Node; value: Node } | undefined {
    const node = follow(parent);
    if (isSeq(node)) return { key: node.items[Number(step)], value: node.items[Number(step)] };
    if (!isMap(node)) return undefined;
    const own = node.items.find(({ key }) => isScalar(key) && key.source === String(step));
    if (own) return own;
    for (const pair of node.items.filter(({ key }) => isMergeKey(key))) {
      const merged = follow(pair.value);
      for (const source of isSeq(merged) ? merged.items : [merged]) {
        const found = child(source, step);
        if (found) return found;
      }
    }
    return undefined;
  }

  return (field, within) => {
    let node: Node = document.contents;
    let offset = node?.range[0] ?? 0;
    for (const step of field) {
      const found = child(node, step);
      if (!found?.key) return offset;
      [node, offset] = [follow(found.value), found.key.range[0]];
    }
    if (!within || !isScalar(node)) return offset;
    const [start, end] = node.range;
    return start + offsetInScalar(text.slice(start, end), node.source, within);
  };
}
