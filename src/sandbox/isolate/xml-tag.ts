import { escapeXml } from '../../xml/escape.js';
import { XmlNode } from '../../xml/xml-node.js';
import { asBytes, base64FromBytes } from './encodings.js';

/** Text that is already XML, so it is not escaped again. */
export class XmlFragment {
  readonly #text: string;

  constructor(text: unknown) {
    this.#text = String(text);
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

/**
 * Builds XML. Interpolated text is escaped; fragments and request nodes nest; arrays are joined; `null` and
 * `undefined` give nothing; dates become ISO text and bytes base64.
 */
export function xml(strings: TemplateStringsArray, ...values: unknown[]): XmlFragment {
  if (!Array.isArray(strings))
    throw new TypeError('xml is a template tag: write xml`<a>${value}</a>`, or xml.raw(text)');
  const literal = (at: number): string => strings[at] ?? strings.raw[at] ?? '';
  let text = literal(0);
  for (let at = 0; at < values.length; at++) text += toXmlText(values[at]) + literal(at + 1);
  return new XmlFragment(text);
}

/** Marks text as XML, so that it is inserted unescaped. */
xml.raw = (text: string): XmlFragment => new XmlFragment(text);

/** XML Schema spells infinity `INF`. */
export const xmlNumber = (value: number): string => String(value).replace('Infinity', 'INF');

export function toXmlText(value: unknown): string {
  if (typeof value === 'string') return escapeXml(value);
  if (typeof value === 'number') return xmlNumber(value);
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (value === null || value === undefined) return '';
  if (value instanceof XmlFragment) return value.toString();
  if (value instanceof XmlNode) return value.toXml();
  if (Array.isArray(value)) return value.map(toXmlText).join('');
  if (value instanceof Date) return value.toISOString();
  const bytes = asBytes(value);
  if (bytes) return base64FromBytes(bytes);
  if (value instanceof Promise) throw new TypeError('xml`…` was given a promise; await it first');
  throw new TypeError(
    `xml\`…\` cannot insert this ${typeof value}; insert text, a number, a fragment or an array of them`,
  );
}
