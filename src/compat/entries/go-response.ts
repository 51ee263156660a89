import type { HeadersDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { sniffContentType } from '../sniff-content-type.js';

export const hasContentType = (headers: HeadersDefinition): boolean =>
  Object.keys(headers).some((name) => name.toLowerCase() === 'content-type');

/** Headers and body as a Go server sends them. `usualType` is for when the headers name none. */
export function goResponse(
  given: HeadersDefinition,
  body = '',
  usualType = sniffContentType(body),
): Pick<ResponseDefinition, 'headers' | 'body'> {
  const headers = usualType && !hasContentType(given) ? { ...given, 'Content-Type': usualType } : given;
  return { headers: Object.keys(headers).length > 0 ? headers : undefined, body: body || undefined };
}
