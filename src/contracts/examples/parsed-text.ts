import { TextSyntaxError } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import type { XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse-xml.js';

/** The object or list that a text spells, if it does. */
export function jsonIn(text: string): Json | undefined {
  try {
    return /^\s*[[{]/.test(text) ? parseJson(text) : undefined;
  } catch {
    return undefined;
  }
}

export function xmlIn(text: string): XmlElement | undefined {
  try {
    return /^\s*</.test(text) ? parseXml(text.trim()) : undefined;
  } catch (error) {
    if (error instanceof TextSyntaxError) return undefined;
    throw error;
  }
}
