import { GAP, hasGap } from '../contracts/examples/gaps.js';
import { urlEncode } from '../respond/template/filters.js';
import { escapeXml, escapeXmlText } from '../xml/escape.js';
import type { RecordingOptions } from './recording-options.js';

/** Tested on a name's words, in lower case and joined by spaces. */
const SECRET_NAME = new RegExp(
  '(pass ?word|passwd|pass ?phrase|secret|token|apikey|authorization|credentials?|sess(ion)? ?id|' +
    '\\b(pass|pwd|pin|otp|cvv|cvc|jwt|sid|auth|csrf|xsrf|cookie|signature( value)?|' +
    '(api|access|secret|private|subscription|session|auth|license|functions) key|client assertion|code verifier|' +
    'saml response|password (confirmation|confirm|hash)))s?$',
);
/** Where a list goes on is no credential, and tells calls apart. */
const PAGE_TOKEN = /\b(page|next|prev|previous|continuation|pagination|sync|cursor) ?token$/;
/** Credentials only where the value is long. */
const AMBIGUOUS_NAME = /^(key|code|sig|session|ticket|assertion)$/;
const LONG = 20;
/** People choose these, or they are short, so a checksum would help to guess them. */
const GUESSABLE_NAME = /pass|pwd|secret|\b(pin|otp|cvv|cvc)s?$/;

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** The credentials that a recording has met. Equal values get the same mask. */
export class Secrets {
  /** Mask → the name under which its value was first seen. */
  readonly names = new Map<string, string>();
  /** Spellings of the values that are also replaced wherever else they occur. It only grows. */
  readonly traced: string[] = [];
  readonly #masks = new Map<string, string>();
  readonly #values = new Map<string, string>();
  readonly #added: Set<string>;
  readonly #kept: Set<string>;

  constructor({ mask = [], keep = [] }: Pick<RecordingOptions, 'mask' | 'keep'>) {
    this.#added = new Set(mask.map(wordsOf));
    this.#kept = new Set(keep.map(wordsOf));
  }

  keeps(name: string): boolean {
    return this.#kept.has(wordsOf(name));
  }

  isSecret(name: string, value: string): boolean {
    const words = wordsOf(name);
    if (this.#kept.has(words) || /^\s*(true|false|null)?\s*$/.test(value)) return false;
    if (this.#added.has(words) || (SECRET_NAME.test(words) && !PAGE_TOKEN.test(words))) return true;
    return AMBIGUOUS_NAME.test(words) && value.length >= LONG && /\d/.test(value) && !/\s/.test(value);
  }

  /** `least` is the length from which the value is unlikely to occur elsewhere by chance. */
  mask(name: string, value: string, least = 8): string {
    if (hasGap(value)) return value;
    const known = this.#masks.get(value);
    if (known) return known;
    const mask = `__masked_${this.names.size + 1}__`;
    this.names.set(mask, wordsOf(name));
    this.#masks.set(value, mask);
    if (!GUESSABLE_NAME.test(wordsOf(name)) && !this.#added.has(wordsOf(name))) this.#values.set(mask, value);
    // A word or a number may well be a field's name or another field's value.
    if (value.length < least || /^(\p{L}{1,19}|[\d.-]+)$/u.test(value)) return mask;
    const inJson = JSON.stringify(value).slice(1, -1);
    const spellings = [
      urlEncode(value),
      inJson,
      inJson.replaceAll('/', '\\/'),
      escapeXml(value),
      escapeXmlText(value),
    ];
    for (const spelling of new Set([value, ...spellings])) {
      this.#masks.set(spelling, mask);
      this.traced.push(spelling);
    }
    return mask;
  }

  /** The text as it was before masking. Undefined if it holds a password, or a value that the user had masked. */
  unmask(text: string): string | undefined {
    const plain = text.replace(GAP, (mask) => this.#values.get(mask) ?? mask);
    return hasGap(plain) ? undefined : plain;
  }

  /** Masks the known values in any text. */
  scrub(text: string): string {
    return this.traced
      .filter((value) => text.includes(value))
      .sort((a, b) => b.length - a.length)
      .reduce((scrubbed, value) => scrubbed.replaceAll(value, this.#masks.get(value) ?? ''), text);
  }
}
