import type { HeadersDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { withContentType } from '../reading/native-spelling.js';
import { sniffContentType } from './sniff-content-type.js';

/** Headers and body as a Go server sends them. `usualType` is for when the headers name none. */
export function goResponse(
  given: HeadersDefinition,
  body = '',
  usualType = sniffContentType(body),
): Pick<ResponseDefinition, 'headers' | 'body'> {
  const headers = withContentType(given, usualType);
  return { headers: Object.keys(headers).length > 0 ? headers : undefined, body: body || undefined };
}
