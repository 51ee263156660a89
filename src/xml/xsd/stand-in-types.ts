export const STAND_IN_NAMESPACE = 'urn:mockwright:stand-ins';

const MARK = 'mockwright.';
const MENTION = /(?:\{[^{}]*\})?mockwright\.(?=[a-zA-Z]\w*')/g;
const FLOAT = '<pattern value="[+\\-]?[0-9.]+([eE][+\\-]?[0-9]+)?|-?INF|NaN"/>';
const NOT_EMPTY = '<minLength value="1"/>';

/** The built-in types for which libxml2 takes too much, each with a facet that refuses the excess. */
export const TOO_LENIENT: ReadonlyMap<string, string> = new Map([
  // Longer text is refused on purpose: the review of a refusal reads it faster than libxml2's patterns do.
  ['base64Binary', '<pattern value="[A-Za-z0-9+/= ]{0,16000}"/>'],
  ['float', FLOAT],
  ['double', FLOAT],
  ['NMTOKENS', NOT_EMPTY],
  ['IDREFS', NOT_EMPTY],
]);

/**
 * libxml2 refuses white space around these, unless their type has a pattern. That refusal can be overruled,
 * but the value is then lost to `unique`, `key` and `keyref`.
 */
export const NEVER_TRIMMED: ReadonlySet<string> = new Set(
  'duration dateTime date time gYear gYearMonth gMonth gMonthDay gDay'.split(' '),
);

export const standInName = (builtin: string): string => MARK + builtin;

/** Definitions for a schema whose default namespace is that of XML Schema. */
export function standInTypes(builtins: Iterable<string>): string[] {
  return Array.from(builtins, (builtin) => {
    const facet = TOO_LENIENT.get(builtin) ?? '<pattern value=".*"/>';
    return `<simpleType name="${standInName(builtin)}"><restriction base="${builtin}">${facet}</restriction></simpleType>`;
  });
}

/** A message from libxml2 in the names that the user's schema has. */
export function withoutStandIns(message: string): string {
  return message.replace(MENTION, 'xs:');
}
