import { isJsonType, isXmlType } from '../../http/media-type.js';
import { isRecord, stringifyJson } from '../../json/json.js';
import { textOf } from '../../match/api-schema/documents.js';
import { keywordOf, type Schema } from '../../match/api-schema/schema.js';
import { BYTES_TYPE, JSON_TYPE, TEXT_TYPE, withCharset } from '../../respond/body/content-type.js';
import { escapeXml, escapeXmlText } from '../../xml/escape.js';
import type { Content } from '../read/api.js';
import { itemSchema, propertySchema } from '../request/typed-value.js';

const BOUNDARY = 'mockwright-boundary-7d3f1a';

export interface Written {
  readonly body: string;
  readonly contentType: string;
}

/** Data in the form that its media type asks for. Any type without a form of its own gets JSON, which YAML includes. */
export function writeContent(content: Content, value: unknown): Written {
  const { schema } = content;
  const isText = typeof value === 'string';
  const open = !isText ? JSON_TYPE : keywordOf(schema, 'format') === 'binary' ? BYTES_TYPE : TEXT_TYPE;
  const type = content.type.includes('*') ? concreteType(content, open) : content.type;
  const typed = (body: string): Written => ({ body, contentType: headerFor(content, type, body) });
  if (isJsonType(type)) return typed(stringifyJson(value));
  if (isXmlType(type) && !(isText && /^\s*</.test(value)))
    return typed(
      `<?xml version="1.0" encoding="UTF-8"?>\n${element(value, schema, keywordOf(schema, 'name') ?? 'response', true)}`,
    );
  if (isText)
    return typed(type === 'text/event-stream' && !/^\w*:/.test(value) ? `data: ${value}\n\n` : value);
  const lines = [value].flat().map((item) => stringifyJson(item));
  if (/json-?l|ndjson/.test(type)) return typed(`${lines.join('\n')}\n`);
  if (type === 'text/event-stream') return typed(lines.map((line) => `data: ${line}\n\n`).join(''));
  if (type === 'text/csv' && Array.isArray(value) && value.every(isRecord)) return typed(csv(value));
  if (!isRecord(value)) return typed(stringifyJson(value));
  const fields = Object.entries(value).flatMap(([name, held]) =>
    [held].flat().map((item): [string, string] => [name, plainText(item)]),
  );
  if (type === 'application/x-www-form-urlencoded') return typed(new URLSearchParams(fields).toString());
  if (type.startsWith('multipart/')) return multipart(type, fields);
  return typed(stringifyJson(value));
}

/** A type that can be sent for a range. `usual` suits the body. */
export function concreteType({ type }: Content, usual: string): string {
  if (!type.includes('*')) return type;
  if (type.endsWith('json')) return JSON_TYPE;
  return type.startsWith('text/') ? TEXT_TYPE : type.startsWith('image/') ? 'image/png' : usual;
}

export const headerFor = ({ written }: Content, type: string, body: string): string =>
  written.includes(';') && !written.includes('*') ? written : withCharset(type, body);

export const plainText = (value: unknown): string =>
  typeof value === 'string' ? value : stringifyJson(value);

function csv(rows: readonly Record<string, unknown>[]): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cell = (text: string): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = [columns, ...rows.map((row) => columns.map((name) => plainText(row[name] ?? '')))];
  return lines.map((line) => `${line.map(cell).join()}\r\n`).join('');
}

function multipart(type: string, fields: readonly [string, string][]): Written {
  let boundary = BOUNDARY;
  while (fields.some(([, text]) => text.includes(boundary))) boundary += boundary.length;
  const parts = fields.map(
    ([name, text]) =>
      `--${boundary}\r\nContent-Disposition: form-data; name="${name.replace(/["\r\n]/g, encodeURIComponent)}"\r\n\r\n${text}\r\n`,
  );
  return { body: `${parts.join('')}--${boundary}--\r\n`, contentType: `${type}; boundary=${boundary}` };
}

const xmlName = (text: string): string =>
  text.replace(/[^\p{L}\p{N}_.:-]/gu, '_').replace(/^(?![\p{L}_])/u, '_');

/** The name and the namespace declaration that a schema's `xml` object asks for. */
function naming(schema: Schema, usual: string): [name: string, declaration: string] {
  const { name, prefix, namespace } = keywordOf(schema, 'xml') ?? {};
  const start = textOf(prefix) && textOf(namespace) ? xmlName(prefix as string) : '';
  const declaration = textOf(namespace)
    ? ` xmlns${start && `:${start}`}="${escapeXml(namespace as string)}"`
    : '';
  return [`${start && `${start}:`}${xmlName(textOf(name) ?? usual)}`, declaration];
}

function element(value: unknown, schema: Schema, usualName: string, isRoot = false): string {
  const [name, declaration] = naming(schema, usualName);
  if (Array.isArray(value)) {
    const item = itemSchema(schema);
    const items = value.map((each) =>
      element(each, item, isRoot ? (keywordOf(item, 'name') ?? 'item') : usualName),
    );
    const isWrapped = isRoot || keywordOf(schema, 'xml')?.wrapped === true;
    return isWrapped ? `<${name}${declaration}>${items.join('')}</${name}>` : items.join('');
  }
  if (!isRecord(value))
    return `<${name}${declaration}>${value === null ? '' : escapeXmlText(plainText(value))}</${name}>`;
  const declarations = new Set([declaration]);
  let [attributes, children] = ['', ''];
  for (const [key, member] of Object.entries(value)) {
    const own = propertySchema(schema, key);
    if (member === null) continue;
    if (keywordOf(own, 'xml')?.attribute !== true) children += element(member, own, key);
    else {
      const [attribute, needed] = naming(own, key);
      if (attribute.includes(':')) declarations.add(needed);
      attributes += ` ${attribute}="${escapeXml(plainText(member))}"`;
    }
  }
  return `<${name}${[...declarations].join('')}${attributes}>${children}</${name}>`;
}
