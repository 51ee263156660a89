import type { FieldPath } from '../base/errors.js';
import { isRecord } from '../json/json.js';

/** Stands for a value that an environment variable gives. */
export interface EnvReference {
  env: string;
  /** For when the variable is unset or empty. */
  default?: string | number | boolean;
}

/** A reference where it stood in a mock, and what it gave. */
export interface UsedReference {
  field: FieldPath;
  reference: EnvReference;
  value: unknown;
}

/** @throws an error that says why there is no value. */
export type EnvLookup = (reference: EnvReference, field: FieldPath) => unknown;

export const isReference = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && 'env' in value && Object.keys(value).every((key) => key === 'env' || key === 'default');

/** @throws for one that is misshapen. */
export function checkedReference({ env, default: given }: Record<string, unknown>): EnvReference {
  if (typeof env !== 'string' || !/^[^\s=]+$/.test(env))
    throw new Error('"env" must be the name of an environment variable');
  if (given == null) return { env };
  if (typeof given === 'string' || typeof given === 'number' || typeof given === 'boolean')
    return { env, default: given };
  throw new Error('"default" must be text, a plain number, true or false; put it in quotes');
}

/** A variable is text, unless its default is a number or a flag. */
export const fromEnvironment: EnvLookup = ({ env, default: usual }) => {
  const text = Object.hasOwn(process.env, env) ? process.env[env] : undefined;
  if (!text && usual !== undefined) return usual;
  if (text === undefined)
    throw new Error(`the environment variable ${env} is not set; set it, or add a default`);
  if (typeof usual === 'number' && text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  if (typeof usual === 'boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (typeof usual !== 'number' && typeof usual !== 'boolean') return text;
  const kind = typeof usual === 'number' ? 'a number' : 'true or false';
  throw new Error(`the environment variable ${env} must be ${kind}, as its default is`);
};

/** Whoever can reach the control port must not be able to read the server's environment. */
export const noEnvironment: EnvLookup = () => {
  throw new Error('{ env: … } works only in mock files on the command line; write the value itself');
};

/** A copy of a mock with the references back in the place of their values. */
export function withReferences<T>(definition: T, used: readonly UsedReference[]): T {
  const put = (holder: unknown, [key, ...rest]: FieldPath, value: unknown): unknown => {
    if (key === undefined) return value;
    if (Array.isArray(holder)) return holder.with(Number(key), put(holder[Number(key)], rest, value));
    return isRecord(holder) ? { ...holder, [key]: put(holder[key], rest, value) } : holder;
  };
  return used.reduce((mock, { field, reference }) => put(mock, field, reference) as T, definition);
}
