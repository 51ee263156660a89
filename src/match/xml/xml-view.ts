import { TextSyntaxError } from '../../base/errors.js';
import type { XmlElement } from '../../xml/element.js';
import { parseMessage } from '../../xml/parse-xml.js';
import { viewPerDepth } from '../body/body-views.js';
import { Unreadable } from '../value/value.js';

export function notXml(error: unknown): Unreadable {
  if (!(error instanceof TextSyntaxError)) throw error;
  return new Unreadable(`a body that is not XML (line ${error.line}: ${error.message})`);
}

/** The root element of a request's body. */
export const xmlView = viewPerDepth((request, maxDepth): XmlElement | Unreadable => {
  try {
    return parseMessage(request.xmlText, { maxDepth });
  } catch (error) {
    return notXml(error);
  }
});
