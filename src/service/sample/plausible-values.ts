/** By the last words of a field's name. The first row that fits is used. */
const TEXTS: readonly (readonly [RegExp, ...string[]])[] = [
  [/e ?mail( address)?$/, 'alex.morgan@example.com', 'sam.rivera@example.com'],
  [/\b(phone|telephone|mobile|fax|tel|msisdn)( number| no)?$/, '+12025550143', '+12025550178'],
  [/\b(url|uri|link|website|href|endpoint)$/, 'https://example.com/items/1', 'https://example.com/items/2'],
  [/\b(ip|ipv4)( address)?$/, '192.0.2.10', '192.0.2.11'],
  [/\b(uuid|guid)$/, '3f2b8c1e-5a47-4d09-9b6e-7c1d2e8f4a50', '9d4e6a72-1c38-4b5f-8e20-6f3a9b7c5d14'],
  [/\b(first|given|fore) ?name$/, 'Alex', 'Sam'],
  [/\b(last|family|sur) ?name$/, 'Morgan', 'Rivera'],
  [/\b(user ?name|login)$/, 'amorgan', 'srivera'],
  [/\bfile ?name$/, 'report.pdf', 'summary.pdf'],
  [/\b(company|organi[sz]ation|merchant|vendor|supplier|manufacturer)( name)?$/, 'Example Ltd', 'Sample Inc'],
  [/\b(product|item|article)( name)?$/, 'Desk lamp', 'Office chair'],
  [/\b(city|town)( name)?$/, 'Portland', 'Denver'],
  [/\bcountry( code)?$/, 'US', 'GB'],
  [/\b(street|address)( line)?( \d)?$/, '12 Main Street', '48 Oak Avenue'],
  [/\b(zip|postal|post) ?(code)?$/, '97201', '80202'],
  [/\b(currency|ccy)( code| id)?$/, 'EUR', 'USD'],
  [/\b(lang|language|locale)( code)?$/, 'en', 'de'],
  [/\biban$/, 'GB82WEST12345698765432'],
  [/\b(content|mime|media) type$/, 'application/octet-stream'],
  [
    /^name$|\b(full|customer|contact|display|person|holder|owner) name$|\b(author|customer|owner)$/,
    'Alex Morgan',
    'Sam Rivera',
  ],
  [/\b(status|result|outcome)( code)?$/, 'OK'],
  [/\bversion$/, '1.0', '1.1'],
  [/\b(timestamp|date time)$/, '2025-01-15T09:30:00Z', '2025-02-20T14:45:00Z'],
  [/\bdate$/, '2025-01-15', '2025-02-20'],
  [/\b(amount|price|total|balance|cost|fee)$/, '49.95', '120.50'],
  [/\b(id|identifier|number|no|key|ref|reference)$/, '1001', '1002'],
  [/\b(code|sku|symbol)$/, 'A100', 'B200'],
];

const NUMBERS: readonly (readonly [RegExp, ...string[]])[] = [
  [/\b(error|fault|result|return|status) ?(code|number|no)$|\b(offset|errors)$/, '0'],
  [/\byear$/, '2025', '2024'],
  [/\bage$/, '34', '52'],
  [/\b(lat|latitude)$/, '45.52', '39.74'],
  [/\b(lon|lng|longitude)$/, '-122.68', '-104.99'],
  [/\b(percent|percentage|rate|discount|tax)$/, '7.5', '20'],
  [/\b(amount|price|total|balance|cost|fee|sum)$/, '49.95', '120.50'],
  [/\b(count|quantity|qty|size|length)$/, '2', '3'],
  [/\b(page|index|month|day|version|position|priority|level)( number| no)?$/, '1', '2'],
  [/\b(id|identifier|number|no|key)$/, '1001', '1002'],
];

const BAD_NEWS =
  /error|fail|\bfault|invalid|reject|denied|declin|delet|cancel|lock|disabl|expired|unknown|\bmore\b|\bnone\b/i;
const GOOD_NEWS = /^(?:ok|success|succeeded|successful|accept(?:ed)?|approved|active|completed?|valid)$/i;

/** `customerID` and `customer_id` both give `customer id`. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})([\p{Lu}\d])|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .replace(/[_.-]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** `turn` counts the fields of this name so far, so that the items of a list differ. */
export function plausibleText(words: string, turn: number): string {
  return lookUp(TEXTS, words, turn) ?? `Sample ${words}${turn > 0 ? ` ${turn + 1}` : ''}`;
}

export function plausibleNumber(words: string, turn: number): string {
  return lookUp(NUMBERS, words, turn) ?? `${42 + turn}.5`;
}

/** A default answer should send a client down its happy path, and not on to another page. */
export function plausibleFlag(words: string): boolean {
  return !BAD_NEWS.test(words);
}

export function plausibleChoices(enumeration: readonly string[], turn: number): string[] {
  const rank = (value: string): number =>
    GOOD_NEWS.test(value) ? 0 : value === '' || BAD_NEWS.test(value) ? 2 : 1;
  const ranked = enumeration.toSorted((one, other) => rank(one) - rank(other));
  return [...ranked.slice(turn % ranked.length), ...ranked];
}

export function soundsLikeFailure(name: string): boolean {
  return /\b(?:error|fault|fail|exception)/.test(wordsOf(name));
}

function lookUp(table: typeof TEXTS, words: string, turn: number): string | undefined {
  const [, ...values] = table.find(([names]) => names.test(words)) ?? [];
  return values[0] === '1001' ? String(1001 + turn) : values[turn % values.length];
}
