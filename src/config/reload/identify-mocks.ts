import { resolve } from 'node:path';
import { NameGenerator } from '../../engine/registry/name-generator.js';
import { checkInput } from '../../engine/registry/check-input.js';
import { withReferences } from '../../model/env-reference.js';
import { isRecord } from '../../json/json.js';
import type { MockInput } from '../../model/mock-input.js';
import type { FileRecords, Fingerprinter } from './file-records.js';

export interface FileMock {
  name: string;
  /** Carries the name, even if the file gives none. */
  input: MockInput;
  file: string;
  written: string;
  /** Misshapen, or not alone with its name. It must reach the registry, which will report that. */
  faulty: boolean;
}

/**
 * Names and fingerprints the mocks of files. A mock without a name gets the one that it had before, so
 * that deleting its neighbour does not make it look new.
 */
export function identifyMocks(
  inputs: readonly MockInput[],
  records: FileRecords,
  isTakenElsewhere: (name: string) => boolean,
  print: Fingerprinter,
): FileMock[] {
  const checked = inputs.map((input) => {
    const { definition, errors, references } = checkInput(input);
    const misshapen = errors.length > 0;
    return {
      input,
      definition,
      misshapen,
      written: misshapen ? '' : print(withReferences(definition, references)),
    };
  });
  const uses = new Map<unknown, number>();
  for (const { definition } of checked) uses.set(definition.name, (uses.get(definition.name) ?? 0) + 1);
  const formerNames = new Map<string, string[]>();
  for (const [name, { written }] of records) {
    if (!uses.has(name)) formerNames.set(written, [...(formerNames.get(written) ?? []), name]);
  }
  const names = checked.map(
    ({ definition, written }) => definition.name ?? formerNames.get(written)?.shift(),
  );
  const kept = new Set(names);
  const generator = new NameGenerator((name) => kept.has(name) || isTakenElsewhere(name));

  return checked.map(({ input, definition, misshapen, written }, index) => {
    const name = names[index] ?? generator.next(definition);
    const given = input.definition;
    return {
      name,
      input: isRecord(given) && given.name == null ? { ...input, definition: { ...given, name } } : input,
      file: resolve(input.file ?? ''),
      written,
      faulty: misshapen || (uses.get(name) ?? 0) > 1,
    };
  });
}
