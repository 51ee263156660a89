import { type FieldPath, flattenErrors, formatField, messageOf, type Problem } from '../base/errors.js';
import { ExactNumber, isRecord, type Json, numberFromDigits } from '../json/json.js';
import { scriptText } from './functions/script-text.js';
import { MockwrightError } from './mockwright-error.js';

const SCRIPT_FIELDS = ['predicate', 'response', 'responseHeaders'];
/** Fields that hold answers or call filters, each under an index or a name. */
const COLLECTIONS = ['responses', 'operations', 'sequence'];

/**
 * Turns mocks or verifications into JSON, with their functions as text. What `JSON.stringify` would drop or
 * empty without a word is refused.
 * @throws MockwrightError with every fault.
 */
export function toWire(definitions: readonly unknown[], { scripts = true } = {}): Json[] {
  const problems: Problem[] = [];
  const converted = definitions.map((definition) => {
    const { name, imports } = isRecord(definition) ? definition : {};
    const aliases = isRecord(imports) ? Object.keys(imports) : [];
    const mock = scripts && typeof name === 'string' ? name : undefined;

    const convert = (value: unknown, field: FieldPath, holders: readonly unknown[]): Json => {
      try {
        if (typeof value === 'function' && scripts && takesScript(field)) return scriptText(value, aliases);
        if (holders.includes(value)) throw new Error('contains itself, so it cannot be sent as JSON');
        return toJson(value, (item, key) => convert(item, [...field, key], [...holders, value]));
      } catch (error) {
        const place = { mock, field: formatField(field) || undefined };
        problems.push(...flattenErrors(error).map((fault) => ({ ...place, message: messageOf(fault) })));
        return null;
      }
    };
    return convert(definition, [], []);
  });
  if (problems.length > 0) throw MockwrightError.of(problems);
  return converted;
}

function takesScript([first, ...rest]: FieldPath): boolean {
  if (rest.length === 0) return SCRIPT_FIELDS.includes(String(first));
  if (first === 'websocket') return rest.join() === 'message';
  if (first === 'unmatched') return takesScript(rest);
  return COLLECTIONS.includes(String(first)) && takesScript(rest.slice(1));
}

function toJson(value: unknown, convert: (item: unknown, key: string | number) => Json): Json {
  const unfit = whyNotJson(value);
  if (unfit) throw new Error(unfit);
  if (typeof value === 'bigint') return numberFromDigits(String(value));
  if (typeof value !== 'object' || value === null || value instanceof ExactNumber)
    return (value ?? null) as Json;
  if ('toJSON' in value && typeof value.toJSON === 'function') return toJson(value.toJSON(), convert);
  if (Array.isArray(value)) return Array.from(value, convert);
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(fields.map(([key, item]) => [key, convert(item, key)]));
}

function whyNotJson(value: unknown): string | undefined {
  if (typeof value === 'function')
    return `cannot be a function; a script goes in ${SCRIPT_FIELDS.join(', ')}`;
  if (typeof value === 'number' && !Number.isFinite(value))
    return `${value} is not a JSON number; give a finite one`;
  if (ArrayBuffer.isView(value)) return 'cannot be bytes; give them as base64 text, as in bodyBase64';
  // By tag, because `instanceof` fails where a test runner gives each file its own globals.
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind === 'RegExp')
    return `cannot be a RegExp; write { regex: ${JSON.stringify((value as RegExp).source)} }`;
  if (kind === 'Promise') return 'is a promise; await it first';
  const losesContent = ['Map', 'Set', 'Symbol', 'ArrayBuffer', 'Headers', 'URLSearchParams'].includes(kind);
  return losesContent
    ? `cannot be sent as JSON; turn this ${kind} into a plain object, an array or text`
    : undefined;
}
