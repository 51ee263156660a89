import { seededRandom } from '../../base/random.js';
import { keywordOf, type Limit, partsOf, type Schema } from '../../match/api-schema/schema.js';
import { patternSample } from '../../service/sample/pattern-sample.js';
import { plausibleNumber, plausibleText } from '../../service/sample/plausible-values.js';
import { compilePattern } from '../../xml/schema/pattern.js';

const DAY = 86_400_000;
const FIRST_MOMENT = Date.UTC(2025, 0, 15, 9, 30);
const LONGEST = 100_000;

const moment = (turn: number): string =>
  `${new Date(FIRST_MOMENT + (turn % 3000) * DAY).toISOString().slice(0, 19)}Z`;
const address = (turn: number): string => `https://example.com/items/${turn + 1}`;
const email = (turn: number): string => (turn < 2 ? plausibleText('email', turn) : `user${turn}@example.com`);

const FORMATS: readonly (readonly [RegExp, (turn: number) => string])[] = [
  [/^(?:iso-)?date-?time$/i, moment],
  [/^date$/, (turn) => moment(turn).slice(0, 10)],
  [/^(?:iso-)?time$/, (turn) => `${String((9 + turn) % 24).padStart(2, '0')}:30:00Z`],
  [/^duration$/, (turn) => `PT${30 + turn}M`],
  [/^(?:idn-)?email$/, email],
  [/^(?:idn-)?hostname$/, (turn) => `host${turn + 1}.example.com`],
  [/^ipv4$/, (turn) => `192.0.2.${(10 + turn) % 256}`],
  [/^ipv6$/, (turn) => `2001:db8::${((turn % 0xffff) + 1).toString(16)}`],
  [/^(?:ur[il]|iri)(?:-reference|-template)?$/, address],
  [/^[ug]uid$/, (turn) => `3f2b8c1e-5a47-4d09-9b6e-${(0x7c1d2e8f4a50 + turn).toString(16)}`],
  [/^(?:byte|base64)$/, (turn) => Buffer.from(`sample ${turn + 1}`).toString('base64')],
  [/^json-pointer$/, (turn) => `/items/${turn}`],
  [/^relative-json-pointer$/, (turn) => `${turn}/name`],
  [/^regex$/, (turn) => `^[a-z]{${turn + 1}}$`],
  [/^password$/, (turn) => `Passw0rd!${turn + 1}`],
  [/^u?int(?:32|64)$/, (turn) => String(1001 + turn)],
  [/^(?:decimal|double|float)$/, (turn) => `${49 + turn}.95`],
];

/** The tightest of a limit among a schema's parts. */
export function limitOf(schema: Schema, limit: Limit): number {
  const given = partsOf(schema).flatMap((part) => part[limit] ?? []);
  return /min/i.test(limit) ? Math.max(-Infinity, ...given) : Math.min(Infinity, ...given);
}

/** Texts to try, the most plausible first. `turn` tells the items of a list apart. */
export function* textCandidates(schema: Schema, words: string, turn: number): Generator<string> {
  const shortest = Math.min(LONGEST, Math.max(0, limitOf(schema, 'minLength')));
  const longest = limitOf(schema, 'maxLength');
  const sized = (text: string, filler = 'x'): string =>
    text.slice(0, longest).trimEnd().padEnd(shortest, filler);
  const format = keywordOf(schema, 'format') ?? '';
  const formatted = FORMATS.find(([names]) => names.test(format))?.[1](turn);
  const plausible = /\w (?:at|time)$/.test(words) ? moment(turn) : plausibleText(words || 'text', turn);
  const patterns = partsOf(schema).flatMap(({ pattern }) => pattern ?? []);
  if (formatted !== undefined) yield* [formatted, sized(formatted), formatted.padStart(shortest, 'a')];
  if (patterns.length > 0 && plausible.startsWith('Sample '))
    yield sized(plausible.replaceAll(' ', '-').toLowerCase());
  yield patterns.length > 0 ? plausible : sized(plausible);
  for (const pattern of patterns)
    for (const text of fromPattern(pattern, shortest, turn)) yield* [text, sized(text)];
  // For a short limit, a list that needs more values, and the lookaheads of a password's pattern.
  yield* [
    turn.toString(36),
    `a${turn}@b.co`,
    `https://a.co/${turn}`,
    `Passw0rd!${turn}`,
    `Passw0rd${turn}`,
  ].map((text) => sized(text));
  yield sized('', 'A').padEnd(Math.ceil(shortest / 4) * 4, 'A');
}

/** The generator reads XML Schema's dialect, which has no anchors or lookarounds. Each text is checked afterwards. */
export function* fromPattern(pattern: string, shortest: number, turn: number): Generator<string> {
  const plain = pattern
    .replace(/\\x([\da-f]{2})/gi, '\\u00$1')
    .replace(/\(\?<?[=!](?:\\.|\[(?:\\.|[^\]\\])*\]|\((?:\\.|[^()\\])*\)|[^()\\[])*\)|\(\?[a-z]+\)/g, '')
    .replace(/\(\?(?:P?<\w+>|[a-z]+:)/g, '(')
    .replace(/\\.|\[(?:\\.|[^\]\\])*\]|[$^][?*+]?|[*+?}]\+/gs, (token) => {
      if (token.startsWith('['))
        return token.replace(/\\.|(?<!^)\[/g, (inner) =>
          /^\\[fv0]$/.test(inner) ? '\\t' : inner === '[' ? '\\[' : inner,
        );
      return /^(?:[$^]|\\[bBAZz])/.test(token) ? '' : token.replace(/(?<=^[^\\])\+$/, '');
    });
  const tree = compilePattern(plain)?.tree;
  if (!tree) return;
  const random = seededRandom(turn + 1);
  const efforts = [
    [12, 5],
    [shortest, shortest],
    [0, 0],
    [3, 1],
    [shortest, Math.ceil(shortest / 4)],
  ] as const;
  for (let round = 0; round < 6; round++)
    for (const [spare, eagerness] of efforts)
      yield patternSample(tree, random, Math.max(0, spare - round), eagerness);
}

/** Numbers to try, the most plausible first. */
export function numberCandidates(schema: Schema, words: string, turn: number, isWhole: boolean): number[] {
  const low = Math.max(limitOf(schema, 'minimum'), limitOf(schema, 'exclusiveMinimum'));
  const high = Math.min(limitOf(schema, 'maximum'), limitOf(schema, 'exclusiveMaximum'));
  const isMoment = /\w (?:at|time|timestamp)$|^(?:created|timestamp)$/.test(words);
  const liked = isMoment ? FIRST_MOMENT / 1000 + turn : Number(plausibleNumber(words, turn));
  const points = [
    liked,
    low + turn + 1,
    low + turn,
    high - turn - 1,
    high - turn,
    (low + high) / 2,
    turn + 1,
  ];
  const steps = partsOf(schema).flatMap(({ multipleOf }) => multipleOf ?? []);
  const product = steps.reduce((all, step) => all * step, 1);
  const near = (point: number): number[] => {
    if (steps.length === 0) return [isWhole ? Math.floor(point) : point];
    const multiples = [...steps, product].flatMap((step) =>
      [0, 1, 2, -1].map((more) => Number(((Math.ceil(point / step) + more) * step).toPrecision(12))),
    );
    return [...multiples, Math.ceil(point)];
  };
  // Validators that divide in floating point accept only some multiples of a fraction.
  const isClean = (value: number): boolean => steps.every((step) => Number.isInteger(value / step));
  const all = points
    .filter(Number.isFinite)
    .flatMap(near)
    .map((value) => value + 0);
  return [...all.filter(isClean), ...all];
}
