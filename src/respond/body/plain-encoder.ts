import type { BodyEncoder } from '../body-encoder.js';
import { soapEncoder } from '../envelope/soap-encoder.js';
import { BYTES_TYPE, JSON_TYPE, TEXT_TYPE, withCharset, XML_TYPE } from './content-type.js';

const TYPES = { text: TEXT_TYPE, xml: XML_TYPE, json: JSON_TYPE };
const inEnvelope = soapEncoder(true);

/** The encoder of a mock without `soap`. What has a meaning only in SOAP still gets its envelope. */
export const plainEncoder: BodyEncoder = (output, request) => {
  const { body, soapHeader, attachments } = output;
  if (body.kind === 'fault' || soapHeader || attachments?.length) return inEnvelope(output, request);
  if (body.kind === 'empty') return { body: '' };
  if (body.kind === 'bytes') return { body: body.bytes, contentType: BYTES_TYPE };
  return { body: body.text, contentType: withCharset(TYPES[body.kind], body.text) };
};
