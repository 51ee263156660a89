import type * as JsYaml from 'js-yaml';
import { TextSyntaxError } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { ExactNumber } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';

// Not `yaml`, which takes many seconds and a gigabyte for the syntax tree of a large vendor's file.
const jsYaml = lazyModule<typeof JsYaml>('js-yaml');

const DEEPEST = 200;
const MOST_VALUES = 5_000_000;
const LONG_INTEGER = /[:[,]\s*-?\d{16,}\s*[,\]}]/;

/** The data in a JSON or YAML text. Of a repeated key, the last value counts. @throws TextSyntaxError */
export function parseDescription(text: string): unknown {
  if (text.trim() === '') throw new Error('the file is empty');
  const value = /^\s*[{[]/.test(text) ? parseBraced(text) : parseYaml(text);
  measure(value, 0, /(?:^|[\s[,])\*[^\s*]/.test(text) && !/^\s*\{\s*"/.test(text) ? new Map() : undefined);
  return value;
}

function parseBraced(text: string): unknown {
  try {
    return LONG_INTEGER.test(text) ? parseJson(text) : JSON.parse(text);
  } catch {
    // This reports the position.
    return /^[\s{[]*"/.test(text) ? parseJson(text) : parseYaml(text);
  }
}

function parseYaml(text: string): unknown {
  const { CORE_SCHEMA, defineScalarTag, intCoreTag, load, mergeTag, YAMLException } = jsYaml();
  const exactIntegers = defineScalarTag<unknown>(intCoreTag.tagName, {
    ...intCoreTag,
    resolve: (source, ...rest) =>
      /^-?[1-9]\d{15,}$/.test(source) ? new ExactNumber(source) : intCoreTag.resolve(source, ...rest),
  });
  const schema = CORE_SCHEMA.withTags(mergeTag, exactIntegers);
  try {
    return load(text, { schema, json: true, maxDepth: DEEPEST, maxTotalMergeKeys: MOST_VALUES });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { line = 0, column = 0 } = error.mark ?? {};
    throw new TextSyntaxError(`not valid YAML: ${error.reason}`, line + 1, column + 1);
  }
}

/** Counts values, and refuses what no later step could walk. `sizes` is needed where aliases share values. */
function measure(value: unknown, depth: number, sizes: Map<object, number> | undefined): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (depth > DEEPEST)
    throw new Error(`it nests deeper than ${DEEPEST} levels, or an alias is inside its anchor; use $ref`);
  let size = sizes?.get(value);
  if (size !== undefined) return size;
  size = 1;
  for (const member of Object.values(value)) size += measure(member, depth + 1, sizes);
  if (size > MOST_VALUES)
    throw new Error('it holds over 5 million values, with its aliases written out; share parts with $ref');
  sizes?.set(value, size);
  return size;
}
