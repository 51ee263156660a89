import { formatField } from '../../base/errors.js';
import { type CheckedMock, checkMock } from '../../model/check/check-mock.js';
import { type EnvLookup, fromEnvironment, noEnvironment } from '../../model/env-reference.js';
import type { MockInput } from '../../model/mock-input.js';
import type { Mock } from '../mock.js';

/**
 * Only a file on the command line reads the environment. Any other mock may keep the references of the one whose
 * name it has, where they stand, so that what the API lists can be sent back.
 */
export function checkInput(input: MockInput, previous?: Mock): CheckedMock {
  const kept: EnvLookup = (reference, field) =>
    previous?.origin.references.find(
      (used) => used.reference.env === reference.env && formatField(used.field) === formatField(field),
    )?.value ?? noEnvironment(reference, field);
  const isOwnFile = input.file !== undefined && input.root === undefined;
  return checkMock(input.definition, input.baseDir, isOwnFile ? fromEnvironment : kept);
}
