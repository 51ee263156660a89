import { SchemaValidator } from '../../match/api-schema/schema-validator.js';
import { type Direction, partsOf, type Schema } from '../../match/api-schema/schema.js';
import { SampleRun, TooLarge } from './sample-run.js';

export interface SampleOptions {
  /** Of the field, so that its value can suit it. */
  readonly name?: string;
  /** Other turns give other values. */
  readonly turn?: number;
  /** It is for an error response, so fields such as `errors` belong in it. */
  readonly isFailure?: boolean;
}

/** How deep optional content goes. Each is tried until the sample is small enough. */
const DEPTHS = [8, 5, 3, 2, 1, 0];
const MOST_VALUES = 1500;
const MOST_REQUIRED_VALUES = 30_000;

/** Makes values that fit schemas. The same schema always gives the same value. */
export class Sampler {
  readonly #validator: SchemaValidator;

  constructor(private readonly direction: Direction) {
    this.#validator = new SchemaValidator({ direction, isStrict: true, isBrief: true });
  }

  readonly fits = (schema: Schema, value: unknown): boolean => this.#validator.fits(schema, value);

  /** Undefined for a schema that says nothing. One that nothing fits gets the nearest value. */
  sample(schema: Schema, { name = '', turn = 0, isFailure = false }: SampleOptions = {}): unknown {
    if (partsOf(schema).every((part) => Object.keys(part).length === 0)) return undefined;
    for (const optionalDepth of DEPTHS) {
      const budget = optionalDepth > 0 ? MOST_VALUES : MOST_REQUIRED_VALUES;
      try {
        const run = new SampleRun({
          fits: this.fits,
          direction: this.direction,
          isFailure,
          optionalDepth,
          budget,
        });
        return run.draft(schema, { name, turn, outer: [], isLean: false, isFresh: turn > 0 }).value;
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
      }
    }
    throw new Error(`the schema requires over ${MOST_REQUIRED_VALUES} values; give the response an example`);
  }
}
