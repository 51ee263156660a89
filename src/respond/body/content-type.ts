import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { detectCharset, isKnownCharset, isUtf8Name, xmlDeclaredCharset } from '../../http/charset.js';
import { isXmlType } from '../../http/media-type.js';

export const JSON_TYPE = 'application/json';
export const TEXT_TYPE = 'text/plain';
export const XML_TYPE = 'application/xml';
export const BYTES_TYPE = 'application/octet-stream';

// Not mime-types: it has no NDJSON, and gives WSDL, XSLT, YAML and icons other types than these.
const BY_EXTENSION = new Map(
  Object.entries({
    [JSON_TYPE]: 'json',
    [TEXT_TYPE]: 'txt log',
    [XML_TYPE]: 'xml xsd wsdl xsl xslt',
    'application/gzip': 'gz',
    'application/pdf': 'pdf',
    'application/wasm': 'wasm',
    'application/x-ndjson': 'ndjson jsonl',
    'application/yaml': 'yaml yml',
    'application/zip': 'zip',
    'audio/mpeg': 'mp3',
    'font/woff2': 'woff2',
    'image/gif': 'gif',
    'image/jpeg': 'jpg jpeg',
    'image/png': 'png',
    'image/svg+xml': 'svg',
    'image/webp': 'webp',
    'image/x-icon': 'ico',
    'text/css': 'css',
    'text/csv': 'csv',
    'text/html': 'html htm',
    'text/javascript': 'js mjs',
    'text/markdown': 'md',
    'video/mp4': 'mp4',
  }).flatMap(([type, extensions]) => extensions.split(' ').map((extension) => [`.${extension}`, type])),
);

export const typeOfFileName = (path: string): string | undefined =>
  BY_EXTENSION.get(extname(path).toLowerCase());

/** For text that the mock's author wrote. What a client sent is never sniffed. */
export function typeOfText(text: string): string {
  if (/^\s*<(!doctype html|html[\s>])/i.test(text)) return 'text/html';
  if (/^\s*<[?!\p{L}_]/u.test(text) && text.trimEnd().endsWith('>')) return XML_TYPE;
  if (!/^\s*[[{]/.test(text)) return TEXT_TYPE;
  try {
    JSON.parse(text);
    return JSON_TYPE;
  } catch {
    return TEXT_TYPE;
  }
}

/** The Content-Type for `text`, whose XML declaration may choose the charset. */
export function withCharset(type: string, text: string): string {
  const declared = xmlDeclaredCharset(text);
  return `${type}; charset=${declared && isKnownCharset(declared) ? declared : 'utf-8'}`;
}

/** Names a charset only where the bytes show one. */
export function contentTypeOfFile(path: string, bytes: Buffer): string {
  const type = typeOfFileName(path) ?? BYTES_TYPE;
  if (!type.startsWith('text/') && type !== JSON_TYPE && !isXmlType(type)) return type;
  const charset = detectCharset(bytes);
  if (isUtf8Name(charset) && !isUtf8(bytes)) return type;
  const startsWithMark = (bytes[0] ?? 0) >= 0xfe;
  return `${type}; charset=${startsWithMark ? charset.replace(/[lb]e$/, '') : charset}`;
}
