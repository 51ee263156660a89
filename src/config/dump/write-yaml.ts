import type * as Yaml from 'yaml';
import { ExactNumber } from '../../json/json.js';
import { yaml } from '../documents/yaml-library.js';

const SCRIPT_KEYS = new Set(['predicate', 'response', 'responseHeaders']);

/** Characters that editors and other YAML readers drop or take for line breaks, and which JSON leaves bare. */
const INVISIBLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** Only double quotes keep these exactly: the above, control characters, and white space at the edges of a block. */
const NEEDS_ESCAPES = /[^\P{Cc}\n\t]|[\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]|^\s|\n[ \t]+\n*$/u;

const exactNumberTag: Yaml.ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => value instanceof ExactNumber,
  resolve: (digits) => new ExactNumber(digits),
  stringify: ({ value }) => String(value),
};

/** Readable YAML that reads back as the same data, to the byte and the digit. */
export function writeYaml(value: unknown): string {
  const { Document, visit, isPair, isScalar } = yaml();
  const document = new Document(value, {
    customTags: (tags) => [exactNumberTag, ...tags],
    aliasDuplicateObjects: false,
    compat: 'yaml-1.1',
  });
  visit(document, {
    Scalar(role, node, ancestors) {
      if (typeof node.value !== 'string') return;
      const parent = ancestors.at(-1);
      const isScript = isPair(parent) && isScalar(parent.key) && SCRIPT_KEYS.has(String(parent.key.value));
      const isOddKey = role === 'key' && (node.value === '<<' || node.value.includes('\n'));
      if (isOddKey || NEEDS_ESCAPES.test(node.value)) node.type = 'QUOTE_DOUBLE';
      else if (node.value.includes('\n') || (isScript && /: | #/.test(node.value)))
        node.type = 'BLOCK_LITERAL';
    },
  });
  return document
    .toString({ lineWidth: 0, blockQuote: 'literal', doubleQuotedAsJSON: true })
    .replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
