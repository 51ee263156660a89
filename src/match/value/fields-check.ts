import { isRecord, type JsonObject } from '../../json/json.js';
import { type Check, explain } from './check.js';
import { cutShort, show, showName } from './show.js';
import { type NamedValues, oneOrRepeated, type Value } from './value.js';

export interface FieldCheck {
  /** One name, or a check that picks names. */
  name: string | Check;
  value: Check;
}

type Fields = JsonObject | NamedValues;

const MOST_EXTRAS_EXPLAINED = 5;

const hasFields = (value: Value): value is Fields => value instanceof Map || isRecord(value);
const namesOf = (fields: Fields): string[] =>
  fields instanceof Map ? [...fields.keys()] : Object.keys(fields);

function read(fields: Fields, name: string | Check): Value {
  if (typeof name !== 'string') {
    const picked = namesOf(fields).filter((each) => name.test(each));
    return oneOrRepeated(
      picked.flatMap((each): Value[] => (fields instanceof Map ? (fields.get(each) ?? []) : [fields[each]])),
    );
  }
  if (fields instanceof Map) return oneOrRepeated(fields.get(name));
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}

function labelOf(fields: Fields, label: string, name: string | Check): string {
  if (typeof name !== 'string') return `${label} named by ${name.expected}`;
  if (!label.includes('$')) return `${label} ${showName(name)}`;
  return fields instanceof Map || /^[\w$]{1,80}$/.test(name)
    ? `${label}.${showName(name)}`
    : `${label}[${show(name)}]`;
}

/** Checks a JSON object, or named values such as headers. */
export function fieldsCheck(checks: readonly FieldCheck[], allowsExtra: boolean): Check {
  const listed = new Set(checks.map(({ name }) => name));
  const patterns = [...listed].filter((name) => typeof name !== 'string');
  const isExtra = (name: string): boolean => !listed.has(name) && !patterns.some((each) => each.test(name));
  const members = checks.map(
    ({ name, value }) => `${typeof name === 'string' ? showName(name) : name.expected}: ${value.expected}`,
  );
  return {
    expected: `${allowsExtra ? '' : 'exactly '}{${cutShort(members.join(', '), 300)}}`,
    test(fields) {
      if (!hasFields(fields)) return false;
      for (const { name, value } of checks) if (!value.test(read(fields, name))) return false;
      return allowsExtra || !namesOf(fields).some(isExtra);
    },
    details(fields, label) {
      if (!hasFields(fields)) return undefined;
      const extras = allowsExtra ? [] : namesOf(fields).filter(isExtra).slice(0, MOST_EXTRAS_EXPLAINED);
      return [
        ...checks.flatMap(({ name, value }) =>
          explain(value, read(fields, name), labelOf(fields, label, name)),
        ),
        ...extras.map((name) => ({
          check: labelOf(fields, label, name),
          expected: 'nothing',
          actual: show(read(fields, name)),
        })),
      ];
    },
  };
}
