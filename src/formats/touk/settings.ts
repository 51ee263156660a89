import { FieldError, type FieldPath } from '../../base/errors.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { isRecord } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';

export const METHODS = ['POST', 'GET', 'DELETE', 'PUT', 'TRACE', 'HEAD', 'OPTIONS', 'PATCH', 'ANY_METHOD'];

type ToukHttps = Omit<HttpsDefinition, 'cert' | 'key' | 'ca' | 'issuer' | 'allowPlain' | 'hosts' | 'http2'>;

/** A mock in TouK's terms: the children of `addMock`, or the keys of a configuration block. */
export interface ToukSettings {
  name: string;
  port: number;
  path: string;
  method?: string;
  predicate?: string;
  response?: string;
  responseHeaders?: string;
  soap?: boolean;
  statusCode?: number;
  schema?: string;
  /** Alias → Java class. */
  imports?: Record<string, string>;
  https?: ToukHttps;
  maxUses?: number;
  cyclic?: boolean;
  preserveHistory?: boolean;
}

type Reader<T> = (value: unknown, field: FieldPath) => T;
type Readers<T> = { [Key in keyof T]-?: Reader<T[Key]> };

function wrong(field: FieldPath, expected: string, value: unknown): never {
  throw new FieldError(field, `${field.join('.')} must be ${expected}, not ${JSON.stringify(value)}`);
}

export const readText: Reader<string> = (value, field) =>
  typeof value === 'object' ? wrong(field, 'text', value) : String(value as string | number | boolean);

const readInteger: Reader<number> = (value, field) =>
  /^[+-]?\d{1,15}$/.test(readText(value, field).trim())
    ? Number(value)
    : wrong(field, 'a whole number', value);

export const readFlag: Reader<boolean> = (value, field) => {
  const word = readText(value, field).trim();
  if (word === 'true' || word === '1') return true;
  return word === 'false' || word === '0' ? false : wrong(field, 'true or false', value);
};

const readMethod: Reader<string> = (value, field) => {
  // TouK's manual spells it OPTION, and its code OPTIONS.
  const word = readText(value, field)
    .trim()
    .toUpperCase()
    .replace(/^OPTION$/, 'OPTIONS');
  return METHODS.includes(word) ? word : wrong(field, `one of ${METHODS.join(', ')}`, value);
};

const entriesOf = (value: unknown, field: FieldPath): [string, unknown][] =>
  isRecord(value) ? Object.entries(value) : wrong(field, 'a group of settings', value);

/** Null and empty values count as unset, as they do in TouK. */
export function readGroup<T>(readers: Readers<T>, value: unknown, field: FieldPath): Partial<T> {
  const group: Partial<T> = {};
  for (const [key, item] of entriesOf(value, field)) {
    if (!Object.hasOwn(readers, key)) {
      const known = Object.keys(readers);
      const nearest = nearestWord(key, known);
      const remedy = nearest ? `did you mean "${nearest}"?` : `use ${known.join(', ')}`;
      throw new FieldError([...field, key], `unknown setting "${[...field, key].join('.')}"; ${remedy}`);
    }
    if (item !== null && item !== '') group[key as keyof T] = readers[key as keyof T](item, [...field, key]);
  }
  return group;
}

export const HTTPS_READERS: Readers<ToukHttps> = {
  keystorePath: readText,
  keystorePassword: readText,
  keyPassword: readText,
  truststorePath: readText,
  truststorePassword: readText,
  requireClientAuth: readFlag,
};

const READERS: Readers<ToukSettings> = {
  name: readText,
  port: readInteger,
  path: readText,
  method: readMethod,
  predicate: readText,
  response: readText,
  responseHeaders: readText,
  soap: readFlag,
  statusCode: readInteger,
  schema: readText,
  imports: (value, field) =>
    Object.fromEntries(
      entriesOf(value, field).map(([alias, name]) => [alias, readText(name, [...field, alias])]),
    ),
  https: (value, field) => readGroup(HTTPS_READERS, value, field),
  maxUses: readInteger,
  cyclic: readFlag,
  preserveHistory: readFlag,
};

/** Checks what came from XML or from a configuration file. @throws FieldError, in TouK's words where it has some. */
export function readSettings(values: Record<string, unknown>): ToukSettings {
  const { name, port, path = '', ...rest } = readGroup(READERS, values, []);
  if (name === undefined) throw new FieldError(['name'], 'Mock name must be given');
  if (port === undefined) throw new FieldError(['port'], 'Mock port must be given');
  if (rest.maxUses === 0) throw new FieldError(['maxUses'], 'cannot set maxUses to 0');
  return { name, port, path, ...rest };
}
