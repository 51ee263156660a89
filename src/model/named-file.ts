import type { Schema } from './schema/schema.js';

/** `./orders.ts#find`, where a script goes. */
export interface ExportReference {
  file: string;
  /** Absent: the default export. */
  name?: string;
}

const REFERENCE = /^([^\n]+?\.[cm]?[jt]s)(?:#([^\n#/\\]+))?$/;
/** A function cannot begin like this. */
const PLAIN_START = /^(?:\.\.?[/\\]|\/[^/*]|\\\\|[a-z]:[/\\])/i;
const BARE_PATH = /^[\p{L}\p{N}_@./\\-]+$/u;

/** Undefined for the source of a function. */
export function readReference(script: string): ExportReference | undefined {
  const [, file, name] = REFERENCE.exec(script.trim()) ?? [];
  return file !== undefined && (PLAIN_START.test(file) || BARE_PATH.test(file)) ? { file, name } : undefined;
}

/** `shop.yaml#/components/schemas/Order` names a part of a file. */
export function splitPointer(name: string): [file: string, pointer?: string] {
  const [, file, pointer] = /^(.+?\.(?:json|ya?ml))#(\/.*)$/is.exec(name) ?? [];
  return file === undefined ? [name] : [file, pointer];
}

/** The text of a field, with `change` applied to the file that it names, if it names one. */
export function mapNamedFile(text: string, schema: Schema, change: (file: string) => string): string {
  // A schema may be written inline.
  if (schema['x-file']) {
    if (text === '' || text.trimStart().startsWith('<')) return text;
    const [file, pointer] = splitPointer(text);
    return pointer === undefined ? change(file) : `${change(file)}#${pointer}`;
  }
  const reference = schema['x-script'] && readReference(text);
  if (!reference) return text;
  const file = change(reference.file);
  return `${PLAIN_START.test(file) ? '' : './'}${file}${reference.name ? `#${reference.name}` : ''}`;
}
