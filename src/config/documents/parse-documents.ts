import type { SourceDocument } from '../source-file.js';
import { TextSyntaxError } from '../../base/errors.js';
import { isFastPathOn } from '../../base/fast-paths.js';
import { parseJsonDocument } from './parse-json-document.js';
import { parseYamlDocuments, yamlLocators } from './parse-yaml-documents.js';
import { readPlainYaml } from './read-plain-yaml.js';

/** Reads JSON or YAML by its content. The extension only decides whose error describes a broken text. */
export function parseDocuments(written: string, extension: string): SourceDocument[] {
  const text = written.replace(/\r\n?/g, '\n');
  if (text.trimStart().startsWith('```')) {
    throw new TextSyntaxError('the text is wrapped in a Markdown code fence; remove the ``` lines', 1, 1);
  }
  const startsLikeJson = /^\s*[{[]/.test(text) || (extension === '.json' && /^\s*\/[/*]/.test(text));
  if (!startsLikeJson) {
    const value = isFastPathOn('quick-yaml') ? readPlainYaml(text) : undefined;
    return value === undefined ? parseYamlDocuments(text) : [{ value, locate: yamlLocators(text)(0) }];
  }
  try {
    return [parseJsonDocument(text)];
  } catch (jsonError) {
    if (extension === '.json') throw jsonError;
    try {
      return parseYamlDocuments(text);
    } catch (yamlError) {
      throw /^\.ya?ml$/.test(extension) || !/^[\s{[]*"/.test(text) ? yamlError : jsonError;
    }
  }
}
