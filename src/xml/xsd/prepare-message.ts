import { checkWellFormed } from '../well-formed.js';
import { XOP_NAMESPACE } from './well-known-schemas.js';

const SPACE_THEN_DECLARATION = /^\s+<\?xml\s[^>]*>/;
const INCLUDE = /<((?:[\w.-]+:)?Include)\s[^<>]*(?:\/>|>\s*<\/\1\s*>)/g;

const PADDED_TYPE = /(:type\s*=\s*)(["'])(\s*)([^\s"'<]+)(\s*)\2/g;

const lineBreaksOf = (text: string): string => text.replace(/[^\n]+/g, '');

/** libxml2 cannot resolve an `xsi:type` with space around it. This keeps the lines, and moves the space outside. */
export function withTrimmedTypes(text: string): string {
  return text.replace(PADDED_TYPE, '$1$2$4$2$3$5');
}

/**
 * A message as libxml2 should see it, with its lines where they were.
 * @throws TextSyntaxError at a DOCTYPE.
 */
export function prepareMessage(text: string): string {
  // The word may also be harmless text in a comment or CDATA. A search that starts with "<" stops at every tag.
  if (text.includes('DOCTYPE') && text.includes('<!DOCTYPE')) checkWellFormed(text, Infinity);
  const message = text.charCodeAt(0) === 0x3c ? text : text.replace(SPACE_THEN_DECLARATION, lineBreaksOf);
  if (!message.includes(XOP_NAMESPACE)) return message;
  // In MTOM an xop:Include stands for base64 text that travels as an attachment.
  return message.replace(INCLUDE, (element) =>
    /\shref\s*=\s*["']cid:/.test(element) ? lineBreaksOf(element) : element,
  );
}
