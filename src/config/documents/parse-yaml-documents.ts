import type { Locate, SourceDocument } from '../source-file.js';
import { positionFinder } from './positions.js';
import { yamlErrors } from './yaml-errors.js';
import { composeYaml } from './yaml-library.js';
import { yamlOffsetFinder } from './yaml-offset.js';
import { yamlValue } from './yaml-value.js';

/** The documents that are not empty. @throws TextSyntaxError, or an AggregateError of them. */
export function parseYamlDocuments(text: string): SourceDocument[] {
  const positionAt = positionFinder(text);
  const documents = composeYaml(text);
  const errors = documents.flatMap((document) => yamlErrors(document, text, positionAt));
  if (errors.length > 0) throw new AggregateError(errors);
  const budget = { spent: 0 };
  const locatorOf = yamlLocators(text);
  return documents
    .map((document, index) => ({ ...yamlValue(document, budget, positionAt), locate: locatorOf(index) }))
    .filter(({ value }) => value !== null);
}

/** A syntax tree is many times the size of its text, so it is dropped, and built again if a fault needs it. */
export function yamlLocators(text: string): (documentIndex: number) => Locate {
  const positionAt = positionFinder(text);
  let finders: ReturnType<typeof yamlOffsetFinder>[] | undefined;
  return (index) => (field, within) => {
    finders ??= composeYaml(text).map((document) => yamlOffsetFinder(document, text));
    return positionAt(finders[index]?.(field, within) ?? 0);
  };
}
