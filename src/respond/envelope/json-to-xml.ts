import { ExactNumber, type Json, type JsonObject } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { escapeXml, escapeXmlText } from '../../xml/escape.js';
import { XSI } from './namespaces.js';

export const TEXT_KEY = '#text';

const XML_NAME = /^(?:[\p{L}_][\p{L}\p{M}\p{N}_.-]*:)?[\p{L}_][\p{L}\p{M}\p{N}_.-]*$/u;

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber)
  );
}

/**
 * Writes JSON text as XML where no schema says how: a key is an element, a list repeats it, `@name` is an
 * attribute and `#text` is text. `place` names the value in errors.
 */
export function jsonToXml(json: string, place: string): string {
  return plainContent(parseJson(json), place);
}

export function plainContent(value: Json, place: string): string {
  if (Array.isArray(value)) return value.map((item, at) => plainContent(item, `${place}[${at}]`)).join('');
  if (!isJsonObject(value)) return value === null ? '' : escapeXmlText(String(value));
  let xml = '';
  for (const [key, member] of Object.entries(value)) {
    if (key === TEXT_KEY) xml += plainContent(member, place);
    else if (!key.startsWith('@')) xml += plainElement(key, member, `${place}.${key}`);
  }
  return xml;
}

function plainElement(name: string, value: Json, place: string): string {
  checkName(name, place);
  if (value === null) return `<${name} xmlns:xsi="${XSI}" xsi:nil="true"/>`;
  if (Array.isArray(value))
    return value.map((item, at) => plainElement(name, item, `${place}[${at}]`)).join('');
  return `<${name}${plainAttributes(value, place)}>${plainContent(value, place)}</${name}>`;
}

function plainAttributes(value: Json, place: string): string {
  let xml = '';
  for (const [key, member] of isJsonObject(value) ? Object.entries(value) : []) {
    if (!key.startsWith('@') || member === null) continue;
    checkName(key.slice(1), `${place}.${key}`);
    if (isJsonObject(member) || Array.isArray(member)) {
      throw new Error(`${place}.${key} is an attribute; give it text, a number or a boolean`);
    }
    xml += ` ${key.slice(1)}="${escapeXml(String(member))}"`;
  }
  return xml;
}

function checkName(name: string, place: string): void {
  if (!XML_NAME.test(name)) throw new Error(`${place}: "${name}" cannot be a name in XML; rename the key`);
}
