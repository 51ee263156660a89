import type * as MultipartParser from '@remix-run/multipart-parser';
import { lazyModule } from './lazy-module.js';
import { parseMediaType } from './media-type.js';

const parser = lazyModule<typeof MultipartParser>('@remix-run/multipart-parser');

const MOST_PARTS = 10_000;

export interface Part {
  /** The form field's name. */
  name?: string;
  filename?: string;
  /** The Content-ID, without angle brackets. */
  id?: string;
  contentType?: string;
  bytes: Buffer;
}

export const withoutAngleBrackets = (id: string): string => id.trim().replace(/^<(.*)>$/, '$1');

/** The parts of a multipart body, or null when it is malformed. */
export function parseMultipart(body: Buffer, boundary: string): Part[] | null {
  // The parser wants the first boundary first, but MIME allows a preamble and SOAP stacks send one.
  const message = body.subarray(Math.max(0, body.indexOf(`--${boundary}`)));
  const options = { boundary, maxFileSize: Infinity, maxTotalSize: Infinity, maxParts: MOST_PARTS };
  try {
    return Array.from(parser().parseMultipart(message, options), toPart);
  } catch {
    return null;
  }
}

function toPart(part: MultipartParser.MultipartPart): Part {
  const { headers } = part;
  const disposition = parseMediaType(headers['content-disposition']).parameters;
  const id = headers['content-id'];
  const bytes = Buffer.concat(part.content);
  const isBase64 = headers['content-transfer-encoding']?.trim().toLowerCase() === 'base64';
  return {
    name: disposition.get('name'),
    filename: part.filename,
    id: id === undefined ? undefined : withoutAngleBrackets(id),
    contentType: headers['content-type'],
    bytes: isBase64 ? Buffer.from(bytes.toString('latin1'), 'base64') : bytes,
  };
}
