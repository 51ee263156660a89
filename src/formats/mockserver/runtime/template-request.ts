import { groupPairs, type Pair, pairsOf, valueNamed } from '../../../http/edit-pairs.js';
import { base64FromBytes } from '../../../sandbox/isolate/encodings.js';
import type { Request } from '../../../sandbox/script-types.js';
import { isBinaryType } from '../body-kind.js';
import { hashMapOf } from './java-values.js';

/** What a template sees as `request`. */
export interface TemplateRequest {
  method: string;
  path: string;
  pathParameters: Record<string, string[]>;
  queryStringParameters: Record<string, string[]>;
  headers: Record<string, string[]>;
  cookies: Record<string, string>;
  body: string;
  bodyAsString: string;
  secure: boolean;
  keepAlive: boolean;
  remoteAddress: string;
}

export const rawPathOf = ({ url }: Request): string => url.replace(/\?.*/s, '');

export const queryOf = ({ query }: Request): Pair[] =>
  Object.entries(query).flatMap(([name, values]) => [values].flat().map((value): Pair => [name, value]));

export function templateRequest(req: Request, hyphenated: readonly string[] = []): TemplateRequest {
  const headers = pairsOf(req.rawHeaders);
  if (valueNamed(headers, 'content-length') === undefined)
    headers.push(['content-length', String(req.bytes.length)]);
  const body = isBinaryType(req.headers['content-type'] ?? '') ? base64FromBytes(req.bytes) : req.text;
  const nameOf = (native: string): string =>
    hyphenated.find((name) => name.replaceAll('-', '_') === native) ?? native;
  return {
    method: req.method,
    path: rawPathOf(req),
    pathParameters: hashMapOf(Object.entries(req.params).map(([name, value]) => [nameOf(name), [value]])),
    queryStringParameters: hashMapOf(groupPairs(queryOf(req), String)),
    headers: hashMapOf(groupPairs(headers)),
    cookies: hashMapOf(Object.entries(req.cookies)),
    body,
    bodyAsString: body,
    secure: req.secure,
    keepAlive: req.headers.connection?.toLowerCase() !== 'close',
    remoteAddress: req.clientAddress,
  };
}
