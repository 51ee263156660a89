import type { Problem } from '../base/errors.js';
import { mockServerReader } from './entries/list-readers.js';
import type { FileReader } from '../config/source-file.js';
import { mmockReader } from './mmock/format.js';
import { toStrictYaml } from './mmock/strict-yaml.js';
import { isJson, toStrictJson } from './mockserver/strict-json.js';

/** What a system's own parser takes beyond standard JSON or YAML. */
export interface LooseSyntax {
  /** A rewritten text counts only if this reader knows it. */
  readonly reader: FileReader;
  /** Of the standard that it is rewritten to. */
  readonly extension: '.json' | '.yaml';
  /** A quick look. `parses` tells whether the text is sound as it is. */
  mayBe(text: string, extension: string, parses: () => boolean): boolean;
  /** Keeps everything on its line. */
  toStandard(text: string): { text: string; warnings: Problem[] };
}

const isYaml = (extension: string): boolean => /^\.ya?ml$/.test(extension);

export const LOOSE_SYNTAXES: readonly LooseSyntax[] = [
  {
    reader: mockServerReader,
    extension: '.json',
    mayBe: (text, extension, parses) =>
      !isYaml(extension) &&
      /^\s*[[{/#]/.test(text) &&
      /http(Request|Response|Forward|Error)\w*["']?\s*:/i.test(text) &&
      !/^---|^mocks:/m.test(text) &&
      // Lenient JSON may also parse as YAML, with another meaning.
      !(isJson(text) && parses()),
    toStandard: toStrictJson,
  },
  {
    reader: mmockReader,
    extension: '.yaml',
    mayBe: (text, extension, parses) =>
      extension !== '.json' && !/^\s*[[{]/.test(text) && /^ *["']?request\b/im.test(text) && !parses(),
    toStandard: (text) => ({ text: toStrictYaml(text), warnings: [] }),
  },
];
