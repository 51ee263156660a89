import { isRecord, stringifyJson } from '../../json/json.js';
import {
  allOf,
  ANYTHING,
  declaredTypes,
  type Direction,
  isLeftOut,
  keywordOf,
  likelyType,
  NOTHING,
  partsOf,
  propertiesOf,
  requiredOf,
  resolved,
  type Schema,
} from '../../match/api-schema/schema.js';
import { schemaRegExp } from '../../match/regex/schema-regexp.js';
import { plausibleChoices, plausibleFlag, wordsOf } from '../../service/sample/plausible-values.js';
import { type Fits, unfitFor, withLess } from './repairs.js';
import { fromPattern, limitOf, numberCandidates, textCandidates } from './scalar-candidates.js';

export class TooLarge extends Error {}

interface Settings {
  readonly fits: Fits;
  readonly direction: Direction;
  readonly isFailure: boolean;
  readonly optionalDepth: number;
  /** How many values may be drafted. */
  budget: number;
}

interface Place {
  readonly name: string;
  readonly turn: number;
  /** The schemas of the values around this one. */
  readonly outer: readonly Schema[];
  /** Only what is required. */
  readonly isLean: boolean;
  /** It must differ from an earlier value, so examples are no use. */
  readonly isFresh: boolean;
}

/** A value that is not valid is left out where that is allowed, and is otherwise the best there is. */
interface Draft {
  readonly value: unknown;
  readonly isValid: boolean;
}

/** Alternatives, of which one is yet to be picked. `key` tells that it has been. */
interface Choice {
  readonly key: object;
  readonly branches: readonly Schema[];
  readonly isExclusive: boolean;
}

const DEEPEST = 40;
const MOST_BRANCHES = 12;
const NEXT_PAGE = /^next(?: page)?(?: (?:token|cursor|link|url))?$/;
/** What drafting does not aim for, so the result has to be checked. */
const CHECKED_AFTERWARDS = [
  'not',
  'dependentSchemas',
  'propertyNames',
  'unevaluatedProperties',
  'unevaluatedItems',
  'contains',
] as const;
const RESTRICTS_SCALARS = [
  ...['pattern', 'format', 'minLength', 'maxLength', 'not', 'multipleOf'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
] as const;

const hasAny = (schema: Schema, keys: readonly (keyof Schema)[]): boolean =>
  partsOf(schema).some((part) => keys.some((key) => part[key] !== undefined));

/** One attempt at a sample, within a budget. */
export class SampleRun {
  constructor(private readonly settings: Settings) {}

  /** @throws TooLarge */
  draft(schema: Schema, place: Place): Draft {
    const identity = resolved(schema);
    const repeats = place.outer.filter((each) => each === identity).length;
    if (repeats > 2 || place.outer.length > DEEPEST) return { value: null, isValid: false };
    // A recursive type is shown once more, with only its required content.
    const isLean = place.isLean || repeats > 0 || place.outer.length >= this.settings.optionalDepth;
    const draft = this.#draft(schema, { ...place, isLean, outer: [...place.outer, identity] }, new Set());
    if (draft.isValid) return hasAny(schema, ['isMended']) ? { ...draft, isValid: false } : draft;
    if (!this.settings.fits(schema, null)) return draft;
    return { value: null, isValid: declaredTypes(schema)?.includes('null') ?? false };
  }

  #draft(schema: Schema, place: Place, decided: ReadonlySet<object>): Draft {
    if (this.settings.budget-- < 0) throw new TooLarge();
    if (partsOf(schema).includes(NOTHING)) return { value: null, isValid: false };
    const given = this.#given(schema, place);
    if (given) return given;
    const choice = openChoice(schema, decided);
    if (choice) return this.#choose(schema, choice, place, new Set([...decided, choice.key]));
    const type = likelyType(schema);
    if (type !== 'object' && type !== 'array') return this.#firstFitting(schema, scalarsFor(schema, place));
    const draft = type === 'object' ? this.#object(schema, place) : this.#array(schema, place);
    if (declaredTypes(schema)?.length === 0) return { ...draft, isValid: false };
    if (!hasAny(schema, CHECKED_AFTERWARDS)) return draft;
    return this.#firstFitting(
      schema,
      withLess(
        draft.value,
        schema,
        partsOf(schema).flatMap((part) => part.not ?? []),
      ),
    );
  }

  /** An example, a default or a member of `enum`, if it fits. */
  #given(schema: Schema, { turn, isFresh }: Place): Draft | undefined {
    const { fits } = this.settings;
    // The example of a base shows too little of its extension.
    const whole = partsOf(schema).filter(
      (part) =>
        !isFresh &&
        (part.examples?.length || part.default !== undefined) &&
        propertiesOf(part).size === propertiesOf(schema).size,
    );
    const isTelling = (value: unknown): boolean =>
      value != null && !/^(?:\{\}|\[\]|"")$/.test(stringifyJson(value));
    const examples = [
      ...whole.flatMap((part) => part.examples ?? []),
      ...whole.map((part) => part.default).filter(isTelling),
    ];
    const example = examples
      .map((each) => withTags(each, schema))
      .find((each) => each !== null && fits(schema, each));
    if (example !== undefined) return { value: example, isValid: true };
    const allowed = keywordOf(schema, 'enum');
    if (!allowed) return undefined;
    const present = allowed.filter((value) => value !== null);
    const texts = present.filter((value) => typeof value === 'string');
    const liked = texts.length > 0 ? plausibleChoices(texts, turn) : present.slice(turn % present.length);
    return this.#firstFitting(schema, [...liked, ...allowed]);
  }

  #firstFitting(schema: Schema, candidates: Iterable<unknown>): Draft {
    const isFree = !hasAny(schema, [...RESTRICTS_SCALARS, ...CHECKED_AFTERWARDS, 'enum', 'oneOf']);
    let first: Draft | undefined;
    for (const value of candidates) {
      if (isFree ? declaredTypes(schema)?.length !== 0 : this.settings.fits(schema, value))
        return { value, isValid: true };
      first ??= { value, isValid: false };
    }
    return first ?? { value: null, isValid: false };
  }

  #choose(
    schema: Schema,
    { branches, isExclusive }: Choice,
    place: Place,
    decided: ReadonlySet<object>,
  ): Draft {
    const { fits } = this.settings;
    const dullness = (branch: Schema): number =>
      2 * Number(likelyType(branch) === 'null') + Number(place.outer.includes(resolved(branch)));
    const tried: [whole: Schema, draft: Draft, rivals: Schema[]][] = [];
    for (const branch of branches.toSorted((a, b) => dullness(a) - dullness(b)).slice(0, MOST_BRANCHES)) {
      const whole = allOf([branch, schema]);
      const isLean = place.isLean || place.outer.includes(resolved(branch));
      const outer = branch.ref ? [resolved(branch), ...place.outer] : place.outer;
      const draft = this.#draft(whole, { ...place, isLean, outer }, decided);
      if (draft.isValid && !isExclusive) return draft;
      const rivals = branches.filter((other) => other !== branch);
      for (const value of withLess(draft.value, whole, rivals))
        if (fits(schema, value) && hasTags(value, whole)) return { value, isValid: true };
      tried.push([whole, draft, rivals]);
    }
    for (const [whole, draft, rivals] of tried) {
      const value = rivals.reduce((soFar, rival) => unfitFor(rival, soFar, whole, fits), draft.value);
      if (fits(schema, value)) return { value, isValid: true };
    }
    return { value: tried[0]?.[1].value ?? null, isValid: false };
  }

  #object(schema: Schema, place: Place): Draft {
    const { direction, isFailure } = this.settings;
    const declared = propertiesOf(schema);
    const required = requiredOf(schema);
    const tags = tagsOf(schema);
    const [fewest, most] = [limitOf(schema, 'minProperties'), limitOf(schema, 'maxProperties')];
    const members = new Map<string, unknown>();
    let isValid = true;
    const add = (name: string, isNeeded: boolean): void => {
      const own = schemaOfMember(schema, name);
      if (members.has(name) || isLeftOut(own, direction)) return;
      const tag = tags.get(name);
      const isTagged = tag !== undefined && this.settings.fits(own, tag);
      const draft = isTagged ? { value: tag, isValid: true } : this.draft(own, { ...place, name });
      if (!draft.isValid && !isNeeded) return;
      // One part of an `allOf` may forbid what another requires. Its author meant the property to be there.
      const meant = own === NOTHING ? declared.get(name) : undefined;
      members.set(name, meant ? this.draft(meant, { ...place, name }).value : draft.value);
      isValid &&= draft.isValid;
      for (const { dependentRequired = {} } of partsOf(schema))
        if (Object.hasOwn(dependentRequired, name))
          dependentRequired[name]?.forEach((other) => add(other, true));
    };
    // A sample should send a client down its happy path, and not on to another page.
    const misleads = (name: string, own: Schema): boolean =>
      (!isFailure && /^(?:errors?|faults?)$/i.test(name)) ||
      (NEXT_PAGE.test(wordsOf(name)) && likelyType(own) === 'string');
    let room = most - required.size;
    for (const [name, own] of declared) {
      if (required.has(name) || tags.has(name)) add(name, required.has(name));
      else if (!place.isLean && !misleads(name, own) && room-- > 0) add(name, false);
    }
    for (const name of [...required, ...tags.keys()]) add(name, required.has(name));
    const isMap = declared.size === 0 && !place.isLean && describesOthers(schema);
    const wanted = Math.min(most, Math.max(fewest, Number(isMap)));
    for (let turn = 0; members.size < wanted && turn < declared.size + wanted + 8; turn++)
      add([...declared.keys()][turn] ?? this.#freeName(schema, turn - declared.size), false);
    return {
      value: Object.fromEntries(members),
      isValid: isValid && members.size >= fewest && members.size <= most,
    };
  }

  #freeName(schema: Schema, turn: number): string {
    const names = keywordOf(schema, 'propertyNames');
    const [pattern] = keywordOf(schema, 'patternProperties')?.keys() ?? [];
    const [matching] = pattern === undefined ? [] : fromPattern(pattern, 1, turn);
    const usual = matching ?? `key${turn + 1}`;
    if (!names || this.settings.fits(names, usual)) return usual;
    const place = { name: 'key', turn, outer: [], isLean: true, isFresh: true };
    return String(this.draft(allOf([names, { type: ['string'] }]), place).value);
  }

  #array(schema: Schema, place: Place): Draft {
    const parts = partsOf(schema);
    const contained = parts.flatMap(({ contains }) => contains ?? []);
    const containing = contained.length > 0 ? Math.max(1, limitOf(schema, 'minContains')) : 0;
    const fewest = Math.max(containing, limitOf(schema, 'minItems'));
    const usual =
      keywordOf(schema, 'prefixItems')?.length ?? (place.isLean ? 0 : place.outer.length > 3 ? 1 : 2);
    const count = Math.min(limitOf(schema, 'maxItems'), Math.max(fewest, usual));
    const isUnique = keywordOf(schema, 'uniqueItems');
    const name = place.name.replace(/ies$/, 'y').replace(/(?<!s)s$/, '');
    const items: unknown[] = [];
    const seen = new Set<string>();
    let isValid = count >= fewest;
    for (let at = 0; at < count; at++) {
      const declared = parts.flatMap(({ prefixItems, items: rest }) => prefixItems?.[at] ?? rest ?? []);
      const own = allOf([...declared, ...(at < containing ? contained : [])]);
      const isNeeded = at < fewest;
      const turn = place.turn * count + at;
      let draft = this.draft(own, { ...place, name, turn });
      const isRepeat = (): boolean => seen.has(stringifyJson(draft.value)) && (isUnique ?? !isNeeded);
      for (let more = 0; isNeeded && isRepeat() && more < 20; more++)
        draft = this.draft(own, { ...place, name, turn: turn + more, isFresh: true, isLean: false });
      if (!isNeeded && (!draft.isValid || (isRepeat() && !keywordOf(schema, 'prefixItems')))) break;
      isValid &&= draft.isValid && !(isUnique && isRepeat());
      seen.add(stringifyJson(draft.value));
      items.push(draft.value);
    }
    return { value: items, isValid };
  }
}

function scalarsFor(schema: Schema, { name, turn }: Place): Iterable<unknown> {
  const [type, words] = [likelyType(schema), wordsOf(name)];
  if (type === 'null') return [null];
  if (type === 'boolean') return [plausibleFlag(words), !plausibleFlag(words)];
  if (type === 'integer' || type === 'number')
    return numberCandidates(schema, words, turn, type === 'integer');
  if (type === 'string') return textCandidates(schema, words, turn);
  return name === '' && !hasAny(schema, ['not'])
    ? [{}]
    : [...textCandidates(schema, words, turn), 1, true, {}, []];
}

function openChoice(schema: Schema, decided: ReadonlySet<object>): Choice | undefined {
  const parts = partsOf(schema);
  const isOpen = (key: object, branches: readonly Schema[]): boolean =>
    branches.length > 0 &&
    !decided.has(key) &&
    !branches.some((each) => each.ref && parts.includes(each.ref()));
  for (const {
    oneOf = [],
    anyOf = [],
    if: condition,
    then = ANYTHING,
    else: otherwise = ANYTHING,
    discriminator,
  } of parts) {
    if (isOpen(oneOf, oneOf)) return { key: oneOf, branches: oneOf, isExclusive: true };
    if (isOpen(anyOf, anyOf)) return { key: anyOf, branches: anyOf, isExclusive: false };
    if (condition && !decided.has(condition))
      return {
        key: condition,
        branches: [allOf([condition, then]), allOf([otherwise, { not: condition }])],
        isExclusive: true,
      };
    const subtypes = oneOf.length + anyOf.length > 0 ? [] : [...(discriminator?.choices().values() ?? [])];
    if (discriminator && isOpen(discriminator, subtypes) && !subtypes.some((each) => parts.includes(each)))
      return { key: discriminator, branches: [...subtypes, ANYTHING], isExclusive: false };
  }
  return undefined;
}

/** The value that each discriminator has for this schema, by property. */
function tagsOf(schema: Schema): Map<string, string> {
  const parts = partsOf(schema);
  const tags = new Map<string, string>();
  for (const { discriminator, name } of parts) {
    const choices = [...(discriminator?.choices() ?? [])];
    const [tag = name] = parts.flatMap((part) =>
      choices.filter(([, each]) => each === part).map(([value]) => value),
    );
    if (discriminator && tag !== undefined && !tags.has(discriminator.property))
      tags.set(discriminator.property, tag);
  }
  return tags;
}

const withTags = (example: unknown, schema: Schema): unknown =>
  isRecord(example) ? { ...Object.fromEntries(tagsOf(schema)), ...example } : example;

const hasTags = (value: unknown, schema: Schema): boolean =>
  !isRecord(value) ||
  [...tagsOf(schema).keys()].every((name) => name in value || schemaOfMember(schema, name) === NOTHING);

const describesOthers = (schema: Schema): boolean =>
  partsOf(schema).some(
    ({ additionalProperties: rest = ANYTHING, patternProperties }) =>
      patternProperties ?? (rest !== ANYTHING && rest !== NOTHING),
  );

/** All that the parts of an object's schema ask of one property. */
export function schemaOfMember(schema: Schema, name: string): Schema {
  const declared = propertiesOf(schema).get(name);
  const more = partsOf(schema).flatMap(({ properties, patternProperties = [], additionalProperties }) => {
    const matching = [...patternProperties].filter(([pattern]) => schemaRegExp(pattern).test(name));
    if (matching.length > 0 || properties?.has(name)) return matching.map(([, own]) => own);
    return additionalProperties && additionalProperties !== ANYTHING ? additionalProperties : [];
  });
  return more.includes(NOTHING) ? NOTHING : allOf(declared ? [declared, ...more] : more);
}
