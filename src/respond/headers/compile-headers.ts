import { allOrEveryError, atField, type FieldPath } from '../../model/errors.js';
import type { HeadersDefinition } from '../../model/response-definition.js';
import { constantPart, type Part } from '../part.js';
import { headerLine, type HeaderLines } from './header-lines.js';

export async function compileHeaders(
  headers: HeadersDefinition,
  field: FieldPath,
): Promise<Part<HeaderLines>> {
  const lines = Object.entries(headers).flatMap(([name, given]) => {
    const values = [given].flat();
    return (values.length > 0 ? values : [null]).map((value) =>
      atField([...field, name], () => headerLine(name, value)),
    );
  });
  return constantPart(await allOrEveryError(lines));
}
