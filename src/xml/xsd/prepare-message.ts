import { normalised, screenXml } from '../screen-xml.js';
import { XOP_NAMESPACE } from './well-known-schemas.js';

const SPACE_THEN_DECLARATION = /^\s+<\?xml\s[^>]*>/;
const INCLUDE = /<((?:[\w.-]+:)?Include)\s[^<>]*(?:\/>|>\s*<\/\1\s*>)/g;

const lineBreaksOf = (text: string): string => text.replace(/[^\n]+/g, '');

/**
 * A message as libxml2 should see it, with its lines where they were.
 * @throws TextSyntaxError at a DOCTYPE.
 */
export function prepareMessage(text: string): string {
  // The word may also be harmless text in a comment or CDATA.
  if (text.includes('<!DOCTYPE')) screenXml(normalised(text), Infinity);
  const message = text.charCodeAt(0) === 0x3c ? text : text.replace(SPACE_THEN_DECLARATION, lineBreaksOf);
  if (!message.includes(XOP_NAMESPACE)) return message;
  // In MTOM an xop:Include stands for base64 text that travels as an attachment.
  return message.replace(INCLUDE, (element) =>
    /\shref\s*=\s*["']cid:/.test(element) ? lineBreaksOf(element) : element,
  );
}
