import { createHash } from 'node:crypto';
import type { EncodedBody } from '../body-encoder.js';
import type { AttachmentOutput } from '../../sandbox/script-runner.js';
import { MEDIA_TYPE, type SoapVersion } from './version.js';

const ROOT_ID = 'envelope@mockwright';
const XOP_TYPE = 'application/xop+xml';

/** `swa` is the older SOAP with Attachments, whose root part is a plain envelope. */
export type Packaging = 'mtom' | 'swa';

/** A `multipart/related` message whose root part is the envelope. */
export function withAttachments(
  envelope: string,
  version: SoapVersion,
  attachments: readonly AttachmentOutput[],
  packaging: Packaging,
): EncodedBody {
  const soapType = MEDIA_TYPE[version];
  const rootType =
    packaging === 'mtom' ? `${XOP_TYPE}; charset=utf-8; type="${soapType}"` : `${soapType}; charset=utf-8`;
  const parts = [{ id: ROOT_ID, contentType: rootType, bytes: Buffer.from(envelope) }, ...attachments];
  // No content can hold its own digest, and the same reply gets the same boundary.
  const digest = parts.reduce((hash, part) => hash.update(part.bytes), createHash('sha256')).digest('hex');
  const boundary = `part-${digest.slice(0, 32)}`;
  const chunks = parts.flatMap((part) => [
    Buffer.from(`--${boundary}\r\n${headersOf(part)}\r\n`),
    part.bytes,
    Buffer.from('\r\n'),
  ]);
  const types = packaging === 'mtom' ? `type="${XOP_TYPE}"; start-info="${soapType}"` : `type="${soapType}"`;
  return {
    body: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
    contentType: `multipart/related; ${types}; boundary="${boundary}"; start="<${ROOT_ID}>"`,
  };
}

function headersOf({ id, contentType }: AttachmentOutput): string {
  if (!/^[!-;=?-~]+$/.test(id)) {
    throw new Error(
      `the attachment id ${JSON.stringify(id)} cannot be a Content-ID; use ASCII without spaces or angle brackets`,
    );
  }
  if (!/^[ -~]+$/.test(contentType)) {
    throw new Error(
      `attachment "${id}" has the contentType ${JSON.stringify(contentType)}; use one like image/png`,
    );
  }
  return `Content-Type: ${contentType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${id}>\r\n`;
}
