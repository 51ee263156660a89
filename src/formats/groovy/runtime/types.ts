import { setOf, truth } from './comparison.js';
import { isExceptionType, JavaException, raise } from './exceptions.js';
import { GPath } from './gpath.js';
import { itemsOf } from './iteration.js';
import { convertNumber, isNumberKind, isNumeric, parseNumber } from './numbers.js';
import { collectionItems, groovyText, javaText, kindOf, unsupported } from './values.js';

const PRIMITIVES: Record<string, string> = {
  int: 'Integer',
  long: 'Long',
  double: 'Double',
  boolean: 'Boolean',
};

/** The types that a script may declare, cast to or test for, and the kinds of value that each covers. */
const TYPES: Record<string, readonly string[]> = {
  ...Object.fromEntries(
    'String Integer Long BigInteger BigDecimal Double Boolean Set Map Closure Range Pattern Matcher StringBuilder UUID GPathResult Random JsonSlurper JsonBuilder byte[]'
      .split(' ')
      .map((kind) => [kind, [kind]]),
  ),
  ...Object.fromEntries(Object.entries(PRIMITIVES).map(([type, kind]) => [type, [kind]])),
  Number: ['Integer', 'Long', 'BigInteger', 'BigDecimal', 'Double'],
  CharSequence: ['String', 'StringBuilder'],
  List: ['List', 'Range'],
  ArrayList: ['List'],
  Writer: ['StringWriter'],
  DateFormat: ['SimpleDateFormat'],
  ZoneOffset: ['ZoneId'],
  'String[]': ['List'],
  Collection: ['List', 'Range', 'Set'],
  LinkedHashMap: ['Map'],
};

/** Any other type is the kind of an extension's values. */
export const isCoreType = (type: string): boolean =>
  type === 'Object' || Object.hasOwn(TYPES, type) || isExceptionType(type);

export function isInstance(value: unknown, type: string): boolean {
  if (value === null || type === 'Object') return value !== null;
  if (value instanceof JavaException) return value.isA(type);
  return TYPES[type]?.includes(kindOf(value)) ?? kindOf(value) === type;
}

/** What a cast does, and an assignment to a variable of that type. */
export function cast(value: unknown, type: string): unknown {
  if (isInstance(value, type)) return value;
  const kind = PRIMITIVES[type] ?? type;
  if (value === null && kind === type) return null;
  if (kind === 'Boolean') return truth(value);
  if (kind === 'String') return javaText(value);
  if (isNumberKind(kind)) {
    if (isNumeric(value)) return convertNumber(value, kind);
    if (typeof value === 'string' && value.length === 1) return convertNumber(value.charCodeAt(0), kind);
    raise('java.lang.ClassCastException', `cannot cast ${kindOf(value)} to ${type}`);
  }
  const items = collectionItems(value);
  return kind === 'Set' && items ? setOf(items) : unsupported(`a cast to ${type}`, value);
}

/** The `as` operator, which also parses text. */
export function coerce(value: unknown, type: string): unknown {
  const kind = PRIMITIVES[type] ?? type;
  if (value === null || isInstance(value, type)) return cast(value, type);
  if (kind === 'String') return groovyText(value);
  if (isNumberKind(kind) && (typeof value === 'string' || value instanceof GPath)) {
    return parseNumber(value.toString().trim(), kind);
  }
  const isSequence = typeof value === 'string' || value instanceof GPath || collectionItems(value);
  return isSequence && TYPES[type]?.includes('List') ? itemsOf(value) : cast(value, type);
}
