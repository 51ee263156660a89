import type { ErrorObject, SchemaValidateFunction, ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { isRecord, stringifyJson } from '../../json/json.js';
import { NULLABLE_MARK } from '../json-schema-corrections.js';
import { addFormats } from '../json-schema-formats.js';
import { ExactBody, useExactKeywords, withRoundedNumbers } from '../json-schema-keywords.js';
import type { SchemaObject } from '../json-schema-set.js';
import { AJV_OPTIONS, violationsIn } from '../json-schema.js';
import { steadyRegExp } from '../regex/schema-regexp.js';
import {
  type Direction,
  isLeftOut,
  keywordOf,
  LIMITS,
  NOTHING,
  ONE_SCHEMA,
  partsOf,
  propertiesOf,
  resolved,
  type Schema,
  SCHEMA_LISTS,
  SCHEMA_MAPS,
} from './schema.js';

/** Our keyword in the place of `$ref`. With ajv's own, one operation would compile most of a large file. */
const LINK = 'x-link';
const PLAIN_KEYWORDS = [...LIMITS, 'enum', 'format', 'pattern', 'uniqueItems', 'dependentRequired'] as const;

/** Picks the schema that a value must also fit. */
type Link = (value: unknown) => Schema | undefined;

interface Surroundings {
  /** Properties that are left out in this direction, so that no part may require them. */
  readonly leftOut: ReadonlySet<string>;
  /** Set where references must be written out, because the parts of a schema have to see each other. */
  readonly inlined?: readonly Schema[];
}

export interface ValidatorOptions {
  readonly direction: Direction;
  /** For our own samples, which must pass any validator: a discriminator excuses no overlap in `oneOf`. */
  readonly isStrict?: boolean;
  /** Stops at the first fault. */
  readonly isBrief?: boolean;
}

/** Validates with ajv, and compiles each schema when a value first reaches it. For workers only: a pattern can be slow. */
export class SchemaValidator {
  readonly #ajv: Ajv2020;
  readonly #compiled = new WeakMap<Schema, ValidateFunction>();
  /** Most small schemas of a file are alike. */
  readonly #byText = new Map<string, ValidateFunction>();
  readonly #links: Link[] = [];
  readonly #linkNumbers = new WeakMap<object, number>();
  #brief?: SchemaValidator;

  constructor(private readonly options: ValidatorOptions) {
    const code = {
      regExp: Object.assign((pattern: string) => steadyRegExp(pattern), { code: 'regExp' }),
      optimize: false,
    };
    this.#ajv = new Ajv2020({
      ...AJV_OPTIONS,
      code,
      meta: false,
      allErrors: !options.isBrief,
      passContext: true,
      verbose: true,
    });
    addFormats(this.#ajv);
    useExactKeywords(this.#ajv);
    this.#ajv.addKeyword({ keyword: LINK, compile: (at: number) => this.#follower(this.#links[at] as Link) });
  }

  /** What is wrong with a JSON text. */
  violations(schema: Schema, text: string): string[] {
    const reasons = violationsIn(text, (isLong) => {
      const validator = isLong
        ? (this.#brief ??= new SchemaValidator({ ...this.options, isBrief: true }))
        : this;
      return validator.#compile(schema);
    });
    return reasons.length > 1 ? [...new Set(reasons)] : reasons;
  }

  fits(schema: Schema, value: unknown): boolean {
    const text = stringifyJson(value);
    return this.#compile(schema).call(new ExactBody(text), JSON.parse(text));
  }

  #compile(schema: Schema): ValidateFunction {
    let validate = this.#compiled.get(schema);
    if (validate) return validate;
    const translated = this.#translate(schema);
    const text = stringifyJson(translated);
    validate = this.#byText.get(text) ?? this.#ajv.compile(withRoundedNumbers(translated) as SchemaObject);
    this.#byText.set(text, validate);
    this.#compiled.set(schema, validate);
    return validate;
  }

  #follower(link: Link) {
    const compile = (schema: Schema): ValidateFunction => this.#compile(schema);
    let busyAt: string | undefined;
    function follow(this: ExactBody, value: unknown, place?: Parameters<ValidateFunction>[1]): boolean {
      const target = link(value);
      const outer = busyAt;
      // A base may list its subtypes, which extend it. The second time round there is nothing new to check.
      if (!target || outer === place?.instancePath) return true;
      const validate = compile(target);
      busyAt = place?.instancePath;
      try {
        const isValid = validate.call(this, value, place);
        (follow as SchemaValidateFunction).errors = validate.errors as ErrorObject[];
        return isValid;
      } finally {
        busyAt = outer;
      }
    }
    return follow;
  }

  #linkTo(key: object, link: Link): SchemaObject {
    const at = this.#linkNumbers.get(key) ?? this.#links.push(link) - 1;
    this.#linkNumbers.set(key, at);
    return { [LINK]: at };
  }

  #surroundingsOf(schema: Schema, outer: Surroundings | undefined): Surroundings {
    const isBareReference = schema.ref && !schema.allOf && !schema.properties && !schema.required;
    const own = isBareReference ? [] : [...propertiesOf(schema)];
    const names = own.filter(([, each]) => isLeftOut(each, this.options.direction)).map(([name]) => name);
    const needsParts = names.length > 0 || schema.unevaluatedProperties || schema.unevaluatedItems;
    return {
      leftOut: new Set([...(outer?.leftOut ?? []), ...names]),
      inlined: outer?.inlined ?? (needsParts ? [] : undefined),
    };
  }

  /** `outer` is given for a part that applies to the same value as the schema that holds it. */
  #translate(schema: Schema, outer?: Surroundings): SchemaObject | false {
    if (schema === NOTHING) return false;
    const around = this.#surroundingsOf(schema, outer);
    const inner = (part: Schema): unknown => this.#translate(part);
    const beside = (part: Schema): unknown => this.#translate(part, around);
    const result: SchemaObject = { type: schema.type };
    for (const key of PLAIN_KEYWORDS) result[key] = schema[key];
    for (const key of ONE_SCHEMA)
      result[key] = schema[key] && (/^(?:then|else)$/.test(key) ? beside : inner)(schema[key]);
    for (const key of SCHEMA_LISTS) result[key] = schema[key]?.map(key === 'prefixItems' ? inner : beside);
    for (const key of SCHEMA_MAPS)
      result[key] =
        schema[key] && Object.fromEntries([...schema[key]].map(([name, own]) => [name, inner(own)]));
    result.required = schema.required?.filter((name) => !around.leftOut.has(name));

    const more = [this.#reference(schema, around), this.#discrimination(schema, result, around)];
    if (this.options.isStrict && !outer && around.leftOut.size > 0)
      more.push({ properties: Object.fromEntries([...around.leftOut].map((name) => [name, false])) });
    const parts = [...((result.allOf as unknown[] | undefined) ?? []), ...more].filter(
      (each) => each !== undefined,
    );
    result.allOf = parts.length > 0 ? parts : undefined;
    const keywords = Object.fromEntries(Object.entries(result).filter(([, value]) => value !== undefined));
    return schema.nullable ? { [NULLABLE_MARK]: true, if: { type: 'null' }, else: keywords } : keywords;
  }

  #reference({ ref }: Schema, around: Surroundings): unknown {
    if (!ref) return undefined;
    const target = ref();
    const { inlined } = around;
    if (!inlined || inlined.length > 8) return this.#linkTo(target, () => target);
    return inlined.includes(target) || this.#translate(target, { ...around, inlined: [...inlined, target] });
  }

  /** A value that names its kind is held to that alone, so the reasons are not those of every alternative. */
  #discrimination(schema: Schema, result: SchemaObject, { inlined }: Surroundings): SchemaObject | undefined {
    const { discriminator, oneOf, anyOf } = schema;
    if (!discriminator || this.options.isStrict || (inlined && schema.unevaluatedProperties))
      return undefined;
    const { property, choices } = discriminator;
    // Alternatives that are written in place, or that list their own values, are not all among the choices.
    const isNamedOnly = (oneOf ?? anyOf)?.every(
      (each) => each.ref && !keywordOf(propertiesOf(each).get(property) ?? {}, 'enum'),
    );
    const undecided: Schema = isNamedOnly
      ? {
          type: schema.type ?? ['object'],
          required: [property],
          properties: new Map([[property, { enum: [...choices().keys()] }]]),
        }
      : { oneOf, anyOf };
    const listed = (oneOf ?? anyOf)?.flatMap((each) => partsOf(resolved(each)));
    delete result.oneOf;
    delete result.anyOf;
    return this.#linkTo(discriminator, (value) => {
      const chosen = isRecord(value) ? choices().get(String(value[property])) : undefined;
      return chosen && (listed?.includes(chosen) ?? true) ? chosen : undecided;
    });
  }
}
