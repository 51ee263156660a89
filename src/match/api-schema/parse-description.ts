import { isUtf8 } from 'node:buffer';
import type * as JsYaml from 'js-yaml';
import { TextSyntaxError } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { decodeFile } from '../../http/charset.js';
import { asciiJson } from '../../json/ascii-json.js';
import { ExactNumber } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';

// Not `yaml`, which takes many seconds and a gigabyte for the syntax tree of a large vendor's file.
const jsYaml = lazyModule<typeof JsYaml>('js-yaml');

const DEEPEST = 200;
const MOST_VALUES = 5_000_000;
const [NEWLINE, SPACE, OPENING_BRACE] = [0x0a, 0x20, 0x7b];
const LONG_INTEGER = /[:[,]\s*-?\d{16,}\s*[,\]}]/;

/** The data in a JSON or YAML file. Of a repeated key, the last value counts. @throws TextSyntaxError */
export function parseDescription(bytes: Buffer): unknown {
  let value = parseSoundJson(bytes);
  let hasAliases = false;
  if (value === undefined) {
    const text = decodeFile(bytes);
    if (text.trim() === '') throw new Error('the file is empty');
    if (text.trimStart().startsWith('```'))
      throw new Error('the text is in a Markdown code fence; remove the ``` lines');
    value = /^\s*[{[][\s{[]*"/.test(text) ? parseJson(text) : parseYaml(text);
    hasAliases = text.includes('&');
  }
  measure(value, 0, hasAliases ? new Map() : undefined);
  return value;
}

/** Undefined for anything else, so that a fault is found in the text as it was written. */
function parseSoundJson(bytes: Buffer): unknown {
  if (bytes[0] !== OPENING_BRACE || !isUtf8(bytes)) return undefined;
  const text = narrowJson(bytes);
  try {
    return LONG_INTEGER.test(text) ? parseJson(text) : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * The same JSON in ASCII, without its indentation. One wide character would make V8 take two bytes for each, so a
 * vendor's file needs a quarter of the memory this way, in the server and in every worker.
 */
function narrowJson(bytes: Buffer): string {
  // An escape has at most three times the bytes of its character. Pages that stay unwritten cost nothing.
  const narrow = Buffer.allocUnsafeSlow(bytes.length * 3);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at++] as number;
    if (byte < 0x80) {
      narrow[length++] = byte;
      if (byte === NEWLINE) while (bytes[at] === SPACE) at++;
    } else {
      const start = at - 1;
      while ((bytes[at] ?? 0) >= 0x80) at++;
      length += narrow.write(asciiJson(bytes.toString('utf8', start, at)), length, 'latin1');
    }
  }
  return narrow.toString('latin1', 0, length);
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
    const hint = /:\u00a0/.test(text)
      ? '; the file has a no-break space after a colon, where YAML needs a plain one'
      : '';
    throw new TextSyntaxError(`not valid YAML: ${error.reason}${hint}`, line + 1, column + 1);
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
