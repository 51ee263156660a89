/* oxlint-disable no-control-regex -- these are the characters that XML 1.0 forbids */

/** With the `u` flag, the surrogate range matches only halves that stand alone. */
export const FORBIDDEN_CHARACTER = /[\0-\x08\v\f\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/u;

const SPECIAL_ANYWHERE = /[&<>"'\0-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/gu;
const SPECIAL_IN_TEXT = /[&<>\0-\x08\v-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/gu;

/** Most text needs nothing replaced, and finding that out is several times quicker than `replace`. */
const MAYBE_SPECIAL = /[&<>"'\0-\x1F\uD800-\uFFFF]/;

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const referenceFor = (character: string): string => REFERENCES[character] ?? '\uFFFD';

/** Safe between tags and in either kind of attribute. Characters that XML 1.0 forbids become U+FFFD. */
export function escapeXml(text: string): string {
  return MAYBE_SPECIAL.test(text) ? text.replace(SPECIAL_ANYWHERE, referenceFor) : text;
}

/** Safe between tags only: quotes, tabs and newlines stay readable. */
export function escapeXmlText(text: string): string {
  return MAYBE_SPECIAL.test(text) ? text.replace(SPECIAL_IN_TEXT, referenceFor) : text;
}
