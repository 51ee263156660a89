// This file also runs inside the isolate. It loads a large library, so import it only on first need.
import type { Faker } from '@faker-js/faker';
import { faker as english } from '@faker-js/faker/locale/en';
import type { Fake } from './fake-type.js';
import type { Random } from './random.js';

const MOST_COUNT = 10_000;
const CARD_PATTERNS = new Map([
  ['visa', '4##############L'],
  ['visaElectron', '4026###########L'],
  ['mastercard', '5[1-5]#############L'],
  ['amex', '37############L'],
]);

let current: Random = () => 0;

// A Faker is costly to build, so one serves every call. The package's index would load all its locales.
const faker = new (english.constructor as typeof Faker)({
  locale: english.rawDefinitions,
  randomizer: { next: () => current(), seed: () => undefined },
});
faker.setDefaultRefDate('2025-01-01T00:00:00Z');

const GENERATORS: Fake = {
  firstName: () => faker.person.firstName(),
  lastName: () => faker.person.lastName(),
  fullName: () => `${faker.person.firstName()} ${faker.person.lastName()}`,
  gender: () => faker.person.sex(),
  jobTitle: () => faker.person.jobTitle(),
  userName: () => faker.internet.username(),
  email: () => faker.internet.exampleEmail().toLowerCase(),
  password: (length = 12) => faker.string.alphanumeric(counted(length)),
  phone: () => faker.phone.number({ style: 'national' }),
  street: () => faker.location.street(),
  streetAddress: () => faker.location.streetAddress(),
  city: () => faker.location.city(),
  state: () => faker.location.state(),
  stateCode: () => faker.location.state({ abbreviated: true }),
  zip: () => faker.location.zipCode('#####'),
  country: () => faker.location.country(),
  countryCode: () => faker.location.countryCode(),
  continent: () => faker.location.continent(),
  language: () => faker.location.language().name,
  latitude: () => faker.location.latitude(),
  longitude: () => faker.location.longitude(),
  company: () => faker.company.name(),
  brand: () => faker.vehicle.manufacturer(),
  product: () => faker.commerce.productName(),
  model: () => faker.helpers.replaceSymbols('??-###'),
  color: () => faker.color.human(),
  price: (min = 1, max = 1000) => float(min, max, 2).toFixed(2),
  currency: () => faker.finance.currencyName(),
  currencyCode: () => faker.finance.currencyCode(),
  iban: () => faker.finance.iban(),
  creditCard,
  uuid: () => faker.string.uuid(),
  ipv4: () => faker.internet.ipv4(),
  ipv6: () => faker.internet.ipv6(),
  domain: () => faker.internet.domainName(),
  url: () => faker.internet.url(),
  int: (min, max) => (max === undefined ? int(0, min ?? 1000) : int(min ?? 0, max)),
  float: (min, max, decimals = 4) =>
    max === undefined ? float(0, min ?? 1, decimals) : float(min ?? 0, max, decimals),
  boolean: () => current() < 0.5,
  pick,
  digits: (count) => faker.string.numeric(counted(count)),
  characters: (count) => faker.string.alphanumeric({ length: counted(count), casing: 'lower' }),
  hex: (count) => faker.string.fromCharacters('0123456789abcdef', counted(count)),
  word: () => faker.lorem.word(),
  words: (count) => faker.lorem.words(counted(count)),
  sentence: () => faker.lorem.sentence(),
  sentences: (count) => faker.lorem.sentences(counted(count)),
  paragraph: () => faker.lorem.paragraph(),
  paragraphs: (count) => faker.lorem.paragraphs(counted(count)),
  date: (from, to) => dateTime(from, to).slice(0, 10),
  dateTime,
  year: () => int(1980, 2020),
  month: () => faker.date.month(),
  monthShort: () => faker.date.month({ abbreviated: true }),
  monthNumber: () => int(1, 12),
  day: () => int(1, 28),
  weekday: () => faker.date.weekday(),
};

const ENTRIES = Object.entries(GENERATORS) as [string, (...given: unknown[]) => unknown][];

/** Every function is new, and so is every error, so that one script cannot leave anything for another. */
export function createFake(random: Random): Fake {
  const fake: Record<string, unknown> = {};
  for (const [name, generate] of ENTRIES) {
    fake[name] = (...given: unknown[]) => {
      current = random;
      try {
        return generate(...given);
      } catch (error) {
        throw new RangeError(`fake.${name}: ${error instanceof Error ? error.message : 'failed'}`);
      }
    };
  }
  return fake as unknown as Fake;
}

function checkRange(min: number, max: number): void {
  if (!Number.isFinite(min) || !Number.isFinite(max) || min > max) {
    throw new Error('give two numbers, the smaller first');
  }
}

function int(min: number, max: number): number {
  checkRange(min, max);
  return faker.number.int({ min, max });
}

function float(min: number, max: number, decimals: number): number {
  checkRange(min, max);
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 15) throw new Error('give 0 to 15 decimals');
  const scale = 10 ** decimals;
  return Math.max(min, Math.floor((min + current() * (max - min)) * scale) / scale);
}

function counted(count = int(1, 5)): number {
  if (Number.isInteger(count) && count >= 0 && count <= MOST_COUNT) return count;
  throw new Error(`give a whole number from 0 to ${MOST_COUNT}`);
}

function pick<T>(...choices: readonly T[] | [readonly T[]]): T {
  const list = (choices.length === 1 && Array.isArray(choices[0]) ? choices[0] : choices) as readonly T[];
  if (list.length === 0) throw new Error('give at least one choice');
  return list[Math.floor(current() * list.length)] as T;
}

function creditCard(issuer = 'visa'): string {
  const pattern = CARD_PATTERNS.get(issuer);
  if (!pattern) throw new Error(`the issuer must be one of ${[...CARD_PATTERNS.keys()].join(', ')}`);
  return faker.helpers.replaceCreditCardSymbols(pattern);
}

function dateTime(from = '2000-01-01', to = '2025-01-01'): string {
  const [start, end] = [Date.parse(from), Date.parse(to)];
  if (!(start <= end)) throw new Error('give two dates such as 2024-01-31, the earlier first');
  return new Date(int(start, end)).toISOString();
}
