import { isRecord } from '../../json/json.js';
import {
  allOf,
  alternativesOf,
  isLeftOut,
  keywordOf,
  NOTHING,
  propertiesOf,
  requiredOf,
  type Schema,
} from '../../match/api-schema/schema.js';
import { itemSchema, possibleTypes, typedValue } from '../request/typed-value.js';
import { schemaOfMember } from '../sample/sample-run.js';
import type { Sampler } from '../sample/sampler.js';

/** Gives remembered data the shape of a response. */
export class Shaper {
  readonly #samples = new WeakMap<Schema, Map<string, unknown>>();
  readonly #variants = new WeakMap<Schema, Schema[]>();

  constructor(private readonly sampler: Sampler) {}

  /** What the schema does not declare or allow is left out. What only a server could know comes from samples. */
  shape(value: unknown, schema: Schema): unknown {
    if (Array.isArray(value)) return value.map((item, at) => this.shape(item, itemSchema(schema, at)));
    // Scripts hold a long number as text.
    if (typeof value === 'string' && !possibleTypes(schema).has('string')) return typedValue(value, schema);
    if (!isRecord(value)) return value;
    const variants = this.#variantsOf(schema);
    const shared = (variant: Schema): number =>
      [...propertiesOf(variant)].filter(
        ([name, own]) => Object.hasOwn(value, name) && this.sampler.fits(own, value[name]),
      ).length;
    const discriminator = keywordOf(schema, 'discriminator');
    const named = discriminator?.choices().get(String(value[discriminator.property]));
    const closest =
      variants.length > 0
        ? variants.reduce((best, each) => (shared(each) > shared(best) ? each : best))
        : schema;
    return this.#object(value, named ? allOf([named, schema]) : closest);
  }

  #object(value: Record<string, unknown>, schema: Schema): unknown {
    const declared = propertiesOf(schema);
    const required = requiredOf(schema);
    const takesOthers =
      declared.size === 0 ||
      (keywordOf(schema, 'additionalProperties') ?? keywordOf(schema, 'patternProperties'));
    const members = new Map<string, unknown>();
    for (const name of new Set([
      ...declared.keys(),
      ...required,
      ...(takesOthers ? Object.keys(value) : []),
    ])) {
      const own = declared.get(name) ?? schemaOfMember(schema, name);
      if (own === NOTHING || isLeftOut(own, 'response')) continue;
      const given = Object.hasOwn(value, name) ? this.shape(value[name], own) : keywordOf(own, 'default');
      if (given !== undefined && this.sampler.fits(own, given)) members.set(name, given);
      else if (required.has(name) || keywordOf(own, 'readOnly')) members.set(name, this.#sample(own, name));
    }
    return Object.fromEntries(members);
  }

  #variantsOf(schema: Schema): Schema[] {
    const variants =
      this.#variants.get(schema) ?? alternativesOf(schema).map((each) => allOf([each, schema]));
    this.#variants.set(schema, variants);
    return variants;
  }

  #sample(schema: Schema, name: string): unknown {
    const known = this.#samples.get(schema) ?? new Map<string, unknown>();
    this.#samples.set(schema, known);
    if (!known.has(name)) known.set(name, this.sampler.sample(schema, { name }) ?? null);
    return known.get(name);
  }
}
