import type * as Yaml from 'yaml';
import { type Position, TextSyntaxError } from '../../base/errors.js';

const KEY_AND_PLAIN_VALUE = /^([\s-]*)([\w-]+):[ \t]+([^\s|>"'].*)/;
const SCRIPT = /=>|\bfunction\b/;

const REMEDIES: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: 'indent with spaces',
  BAD_INDENT: 'line it up with the entries that it belongs with',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put text that holds ": " in quotes',
  BAD_DQ_ESCAPE: 'use single quotes, in which a backslash is plain text',
  BAD_SCALAR_START: 'put the value in quotes',
  TAG_RESOLVE_FAILED: 'put text that starts with ! in quotes',
  RESOURCE_EXHAUSTION: 'nest the data less deeply',
};

/** The first fault in a document, and each unquoted script. Other faults mostly follow from the first. */
export function yamlErrors(
  document: Yaml.Document.Parsed,
  text: string,
  positionAt: (offset: number) => Position,
): TextSyntaxError[] {
  const unknownTags = document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  const errors = document.errors.filter(
    ({ code, pos }) => !(code === 'BAD_ALIAS' && text.slice(...pos) === '*'),
  );
  const faults = [...errors, ...unknownTags].sort((a, b) => a.pos[0] - b.pos[0]).slice(0, 1000);
  if (faults.length === 0) return [];
  const lines = text.split('\n');
  const byLine = new Map<number, TextSyntaxError>();
  for (const { pos, code, message } of faults) {
    const { line, column } = positionAt(pos[0]);
    const script = unquotedScript(lines, line);
    if (script) byLine.set(script.line, script);
    else if (byLine.size === 0) {
      const remedy = /(^ *|:)\u00a0/.test(lines[line - 1] ?? '')
        ? 'this line has a no-break space (U+00A0); type a plain space in its place'
        : (REMEDIES[code] ?? 'check the indentation, quotes and brackets here');
      const cause = message.charAt(0).toLowerCase() + message.slice(1, 200);
      byLine.set(line, new TextSyntaxError(`not valid YAML: ${cause}; ${remedy}`, line, column));
    }
  }
  return [...byLine.values()];
}

function unquotedScript(lines: string[], line: number): TextSyntaxError | undefined {
  const [, margin = '', key, value = ''] = KEY_AND_PLAIN_VALUE.exec(lines[line - 1] ?? '') ?? [];
  const runsOn = /[{([,]\s*$/.test(value);
  if (!SCRIPT.test(value) || !(runsOn || /:(\s|$)/.test(value))) return undefined;
  const message =
    'YAML reads the ": " or the line break in this script as its own syntax; use a block scalar: ' +
    `write "${key}: |" and put the script on the next line, indented`;
  return new TextSyntaxError(message, line, margin.length + 1);
}
