const SAME_NAME =
  'brand characters city color company continent country currency currencyCode day digits firstName ' +
  'fullName lastName gender ipv4 language model month monthShort year paragraph paragraphs phone product ' +
  'sentence sentences state street streetAddress userName weekday word words zip uuid';

/** By mmock's name in lower case. */
const PLAIN = new Map([
  ...SAME_NAME.split(' ').map((name) => [name.toLowerCase(), name] as const),
  ['character', 'characters(1)'],
  ['creditcardvisa', "creditCard('visa')"],
  ['creditcardvisaelectron', "creditCard('visaElectron')"],
  ['creditcardmastercard', "creditCard('mastercard')"],
  ['creditcardamericanexpress', "creditCard('amex')"],
  ['emailaddress', 'email'],
  ['monthnum', 'monthNumber'],
  ['simplepassword', 'password'],
  ['stateabbrev', 'stateCode'],
]);

const LARGEST_COUNT = 10_000;

/** The native placeholder for what follows `fake.`, such as `IntMinMax(1, 5)`. */
export function fakeValue(written: string): string | undefined {
  const [, name = '', first, second] =
    /^(\w+)(?:\(\s*(?:(-?\d{1,15})\s*(?:,\s*(-?\d{1,15})\s*)?)?\))?$/.exec(written.toLowerCase()) ?? [];
  const native =
    first === undefined
      ? PLAIN.get(name)
      : second === undefined
        ? counted(name, Number(first))
        : ranged(name, Number(first), Number(second));
  return native && `fake.${native}`;
}

function counted(name: string, count: number): string | undefined {
  if (count < 0) return undefined;
  if (name === 'int') return `int(${count})`;
  if (name === 'float') return `float(${count}) | fixed(4)`;
  if (name === 'hex') return 2 * count > LARGEST_COUNT ? undefined : `hex(${2 * count})`;
  const [, kind] = /^(characters|digits|paragraphs|sentences|words)n$/.exec(name) ?? [];
  return kind && count <= LARGEST_COUNT ? `${kind}(${count})` : undefined;
}

const ranged = (name: string, min: number, limit: number): string | undefined =>
  name === 'intminmax' && min < limit ? `int(${min}, ${limit - 1})` : undefined;
