import type { FieldPath } from '../../base/errors.js';
import type { HeadersDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { withContentType, withoutEmpty } from '../reading/native-spelling.js';
import { sniffContentType } from '../go/sniff-content-type.js';
import type { Message } from './definition.js';
import { downloads, includeContents, type Includes, soleFile } from './include-contents.js';
import { type Translated, translateTemplate, type Translation } from './translate-template.js';

type Translate = (text: string, field: FieldPath) => Translated | Promise<Translated>;

interface NativeMessage {
  template: boolean;
  headers: HeadersDefinition;
  cookies: Record<string, string>;
  body: string;
}

const COMPRESSED_TYPE = /^text\/|json|xml|javascript/i;

export async function translateResponse(
  translation: Translation,
  includes: Includes,
): Promise<ResponseDefinition> {
  const { response } = translation.definition;
  const file = soleFile(response.body, includes);
  let start = file?.start;
  const translate: Translate = async (text, field) => {
    const whole = await includeContents(text, field, includes);
    if (field.at(-1) === 'body') start ??= whole;
    return translateTemplate(
      whole,
      field,
      downloads(text) ? { ...translation, environment: undefined } : translation,
    );
  };
  let message = await translateMessage(file ? { ...response, body: '' } : response, 'response', translate);
  // With `template`, a body file would be read as a template too.
  const bodyFile = message.template ? undefined : file?.path;
  if (file && !bodyFile) message = await translateMessage(response, 'response', translate);
  const headers = withContentType(message.headers, sniffContentType(start ?? ''));
  const [, type] = Object.entries(headers).find(([name]) => name.toLowerCase() === 'content-type') ?? [];
  return withoutEmpty({
    statusCode: response.statusCode || 200,
    headers,
    cookies: message.cookies,
    compress: (start !== '' && COMPRESSED_TYPE.test(String(type))) || undefined,
    template: message.template || undefined,
    body: message.body || undefined,
    bodyFile,
  });
}

/** Where no part depends on the call, the texts stay plain. */
export async function translateMessage(
  message: Message,
  key: string,
  translate: Translate,
): Promise<NativeMessage> {
  const all: Translated[] = [];
  const part = async (text: string, ...field: string[]): Promise<Translated> => {
    const translated = await translate(text, [key, ...field]);
    all.push(translated);
    return translated;
  };
  const headers: [string, Translated[]][] = [];
  for (const [name, values] of Object.entries(message.headers ?? {}))
    headers.push([name, await Promise.all(values.map((value) => part(value, 'headers', name)))]);
  const cookies: [string, Translated][] = [];
  for (const [name, value] of Object.entries(message.cookies ?? {}))
    cookies.push([name, await part(value, 'cookies', name)]);
  const body = await part(message.body, 'body');

  const template = all.some(({ fixed }) => fixed === undefined);
  const textOf = (each: Translated): string => (template ? each.template : (each.fixed ?? ''));
  const linesOf = (lines: Translated[]): string | string[] =>
    lines.length === 1 ? lines.map(textOf).join('') : lines.map(textOf);
  return {
    template,
    headers: Object.fromEntries(headers.map(([name, lines]) => [name, linesOf(lines)])),
    cookies: Object.fromEntries(cookies.map(([name, value]) => [name, textOf(value)])),
    body: textOf(body),
  };
}
