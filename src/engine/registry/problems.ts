import { FieldError, flattenErrors, formatField, messageOf, type Problem } from '../../base/errors.js';
import type { MockInput } from '../../model/mock-input.js';

/** Pins each fault in `error` on the file, line and mock that it came from. */
export function problemsOf(error: unknown, input: MockInput, mock: string | undefined): Problem[] {
  return flattenErrors(error).map((fault) => {
    const { field = [], within } = fault instanceof FieldError ? fault : {};
    return {
      file: input.file,
      ...input.locate?.(field, within),
      mock,
      field: field.length > 0 ? formatField(field) : undefined,
      message: messageOf(fault),
    };
  });
}
