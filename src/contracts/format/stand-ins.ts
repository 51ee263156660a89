import type { Fake } from '../../base/fake-type.js';
import { type Json, stringifyJson } from '../../json/json.js';
import { toText, type Value } from '../../respond/template/value.js';
import { GAP, hasGap } from '../examples/gaps.js';
import { filtered, type Lookup, mapTexts } from './fill.js';
import { BUILT_IN, sourceValue } from './values.js';

/** Values for a journey that is only imagined. Whatever differs from run to run is a gap, with a sample. */
export class StandIns {
  readonly values = new Map<string, Value>();
  readonly #gaps = new Map<string, string>();
  readonly #samples = new Map<string, Json>();

  constructor(private readonly fake: Fake | undefined) {}

  readonly lookup: Lookup = (placeholder) => {
    const { path, filters } = placeholder;
    // A file may come over the control endpoint, so serving it never reads the environment.
    const value = sourceValue(placeholder, this.values, {
      run: 1,
      fake: this.fake,
      variable: () => 'example',
    });
    const isKnown = value !== undefined && !BUILT_IN.includes(path[0] ?? '');
    if (isKnown && (filters.length === 0 || !hasGap(stringifyJson(value))))
      return filtered(value, placeholder);
    const expression = JSON.stringify([
      path,
      placeholder.arguments,
      filters.map((each) => [each.name, each.arguments]),
    ]);
    const gap = this.#gaps.get(expression) ?? `__any_${this.#gaps.size}__`;
    if (!this.#samples.has(gap))
      this.#samples.set(gap, filtered(this.sampleOf(value ?? 1), placeholder) ?? 1);
    this.#gaps.set(expression, gap);
    return gap;
  };

  /** The data with a sample in each gap. */
  sampleOf(data: Json): Json {
    return mapTexts(
      data,
      (text) => this.#samples.get(text) ?? text.replace(GAP, (gap) => toText(this.#samples.get(gap) ?? gap)),
    );
  }
}
