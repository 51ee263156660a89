import { isRecord, type Json } from '../../json/json.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';

/** A text, and the template expression that finds it. */
export type Leaf = [expression: string, text: string];

export const step = (key: string): string =>
  /^[a-z][\w-]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

export function jsonLeaves(value: Json, at: string): Leaf[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => jsonLeaves(item, `${at}[${index}]`));
  if (isRecord(value))
    return Object.entries(value).flatMap(([key, item]) => jsonLeaves(item, at + step(key)));
  return typeof value === 'string' ? [[at, value]] : [];
}

export function xmlLeaves(element: XmlElement, at: string): Leaf[] {
  const children = childElements(element);
  const seen = new Map<string, number>();
  return [
    ...element.attributes.map(({ name, value }): Leaf => [at + step(`@${name}`), value]),
    ...(children.length === 0 ? [[at, textOf(element)] as Leaf] : []),
    ...children.flatMap((child) => {
      const index = seen.get(child.name) ?? 0;
      seen.set(child.name, index + 1);
      return xmlLeaves(child, `${at}${step(child.name)}${index > 0 ? `[${index}]` : ''}`);
    }),
  ];
}
