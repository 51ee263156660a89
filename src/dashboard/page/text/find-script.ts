import { isAlias, isMap, isScalar, isSeq, parseDocument, type Scalar } from 'yaml';
import { offsetInScalar } from '../../../config/documents/positions.js';
import { type FieldPath, formatField } from '../../../base/errors.js';
import type { Span } from '../editor/shown-texts.js';

/** Where a line of the script at `field` lies in a mock's YAML, whichever way the script is quoted. */
export function findScript(yaml: string, field: string, line = 1): Span | undefined {
  const document = parseDocument(yaml);
  const find = (given: unknown, path: FieldPath): Scalar | undefined => {
    if (!field.startsWith(formatField(path))) return undefined;
    const node = isAlias(given) ? given.resolve(document) : given;
    if (isScalar(node)) return formatField(path) === field ? node : undefined;
    const found = isSeq(node)
      ? node.items.map((item, at) => find(item, [...path, at]))
      : isMap(node) && node.items.map(({ key, value }) => find(value, [...path, String(key)]));
    return (found || []).find(Boolean);
  };
  const script = find(document.contents, []);
  if (!script?.range) return undefined;

  const [start, end] = script.range;
  const written = yaml.slice(start, end);
  const startOf = (at: number): number =>
    offsetInScalar(written, String(script.value), { line: at, column: 1 });
  const from = start + startOf(line);
  return { from, to: from + written.slice(from - start, startOf(line + 1)).trimEnd().length };
}
