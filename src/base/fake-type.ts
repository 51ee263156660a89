/** Made-up English data. With `--seed`, the same calls give the same values on every run. */
export interface Fake {
  firstName(): string;
  lastName(): string;
  fullName(): string;
  /** `female` or `male`. */
  gender(): string;
  jobTitle(): string;
  userName(): string;
  /** At a domain that is reserved for examples. */
  email(): string;
  password(length?: number): string;
  phone(): string;

  street(): string;
  /** A house number and a street. */
  streetAddress(): string;
  city(): string;
  state(): string;
  /** Such as `TX`. */
  stateCode(): string;
  zip(): string;
  country(): string;
  /** ISO 3166, two letters. */
  countryCode(): string;
  continent(): string;
  language(): string;
  latitude(): number;
  longitude(): number;

  company(): string;
  brand(): string;
  product(): string;
  /** A model name, such as `KX-420`. */
  model(): string;
  color(): string;
  /** With two decimals, by default from 1 to 1000. */
  price(min?: number, max?: number): string;
  currency(): string;
  /** ISO 4217. */
  currencyCode(): string;
  iban(): string;
  /** Digits that pass the Luhn check. */
  creditCard(issuer?: 'visa' | 'visaElectron' | 'mastercard' | 'amex'): string;

  /** Version 4. */
  uuid(): string;
  ipv4(): string;
  ipv6(): string;
  domain(): string;
  url(): string;

  /** Both ends are included. The default is 0 to 1000, and `int(n)` is 0 to n. */
  int(min?: number, max?: number): number;
  /** From `min` up to but excluding `max`. The default is 0 to 1, and `float(n)` is 0 to n. */
  float(min?: number, max?: number, decimals?: number): number;
  boolean(): boolean;
  /** One of the arguments, or one item of a lone list. */
  pick<T>(...choices: readonly T[] | [readonly T[]]): T;
  /** Here and below, an absent count is 1 to 5. */
  digits(count?: number): string;
  /** Lower-case letters and digits. */
  characters(count?: number): string;
  /** Lower-case hexadecimal digits. */
  hex(count?: number): string;

  word(): string;
  words(count?: number): string;
  sentence(): string;
  sentences(count?: number): string;
  paragraph(): string;
  paragraphs(count?: number): string;

  /** `2021-03-14`. The range is fixed, by default 2000 to 2025, so that a seed repeats on any day. */
  date(from?: string, to?: string): string;
  /** `2021-03-14T09:26:53.589Z`, in the same range as `date`. */
  dateTime(from?: string, to?: string): string;
  /** 1980 to 2020. */
  year(): number;
  month(): string;
  /** Such as `Mar`. */
  monthShort(): string;
  /** 1 to 12. */
  monthNumber(): number;
  /** 1 to 28, so that it exists in every month. */
  day(): number;
  weekday(): string;
}
