import { ExactNumber, isRecord, type Json } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { templateText } from '../reading/native-spelling.js';

/** Stands around a parameter while the body is parsed. Unicode keeps it for such inner use. */
const MARK = '\uFDD0';
const PARAMETER = new RegExp(`"${MARK}!(\\w+)${MARK}"|${MARK}(\\w+)${MARK}`, 'g');
const STRING_OR_OTHER = /"(?:[^"\\]|\\.)*"|[^"]+|"/gs;

/** The body as mock-rest-api sends it, with each `:name` of the endpoint as a placeholder. */
export function translateBody(
  written: string,
  endpoint: string,
): { type?: string; template?: true; body?: string } {
  if (written.trim() === '') return {};
  const names = [...endpoint.matchAll(/:([A-Za-z_]\w*)/g)].map(([, name = '']) => name);
  const longestFirst = names.sort((a, b) => b.length - a.length).join('|');
  const marking = (text: string, marked: string): string =>
    names.length === 0 ? text : text.replace(new RegExp(`:(${longestFirst})`, 'g'), marked);
  const json = indentedJson(
    written.replace(STRING_OR_OTHER, (token) =>
      marking(token, token.startsWith('"') ? `${MARK}$1${MARK}` : `"${MARK}!$1${MARK}"`),
    ),
  );
  const type = json && 'application/json; charset=utf-8';
  const text = json ?? marking(written, `${MARK}$1${MARK}`);
  if (!text.includes(MARK)) return { type, body: text };
  const body = templateText(text).replace(PARAMETER, '{{ request.params.$1$2 }}');
  return { type, template: true, body: body.replaceAll('{{{ request', "{{ '{' }}{{ request") };
}

function indentedJson(text: string): string | undefined {
  try {
    return write(parseJson(text), '');
  } catch {
    return undefined;
  }
}

/** As Go writes it: sorted keys, four spaces, and `<>&` escaped. */
function write(value: Json, margin: string): string {
  if (value instanceof ExactNumber) return value.digits;
  if (typeof value !== 'object' || value === null)
    return JSON.stringify(value).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  const inner = `${margin}    `;
  const items = isRecord(value)
    ? Object.keys(value)
        .sort()
        .map((key) => `${write(key, inner)}: ${write(value[key] ?? null, inner)}`)
    : value.map((item) => write(item, inner));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return items.length === 0
    ? `${open}${close}`
    : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${margin}${close}`;
}
