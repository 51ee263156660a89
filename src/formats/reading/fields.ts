import { type FieldPath, formatField, type Problem } from '../../base/errors.js';
import { ExactNumber, isRecord, type Json, type JsonObject } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { Locate } from '../../config/source-file.js';

/** Where the faults of one document are gathered. A `Reading` is one. */
export interface Findings {
  problems: Problem[];
  warnings: Problem[];
}

const isBlank = (value: Json): boolean =>
  value === null ||
  value === '' ||
  ((Array.isArray(value) || isRecord(value)) && Object.keys(value).length === 0);

/** The value of a key that is written in any case. Null counts as absent. */
export function valueOf(record: unknown, key: string): Json | undefined {
  if (!isRecord(record)) return undefined;
  const written = spellingOf(record, key);
  return Object.hasOwn(record, written) ? ((record[written] as Json) ?? undefined) : undefined;
}

function spellingOf(record: object, key: string): string {
  const lowerCase = key.toLowerCase();
  return Object.hasOwn(record, key)
    ? key
    : (Object.keys(record).find((written) => written.toLowerCase() === lowerCase) ?? key);
}

/**
 * One object of another tool's file, read as leniently as Go reads it: keys in any case, null as absent,
 * and any scalar as text. A value of the wrong kind is reported, and read as absent.
 */
export class Fields {
  readonly #record: JsonObject;
  readonly #asked = new Set<string>();
  readonly #children: Fields[] = [];
  #reported = false;

  constructor(
    value: Json | undefined,
    readonly findings: Findings,
    readonly locate?: Locate,
    readonly path: FieldPath = [],
  ) {
    this.#record = isRecord(value) ? value : {};
    if (value !== undefined && value !== null && !isRecord(value)) this.fail([], 'must hold keys and values');
  }

  get keys(): string[] {
    return Object.keys(this.#record);
  }

  /** The whole object. Reading this counts as asking for no key. */
  get written(): JsonObject {
    return this.#record;
  }

  value(key: string): Json | undefined {
    this.#asked.add(spellingOf(this.#record, key));
    return valueOf(this.#record, key);
  }

  text(key: string): string | undefined {
    return this.#textAt([key], this.value(key));
  }

  int(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    return /^[+-]?\d+(\.0+)?$/.test(text) ? Number(text) : this.fail(key, 'must be a whole number');
  }

  flag(key: string): boolean | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^(true|yes|on)$/i.test(text)) return true;
    return /^(false|no|off)$/i.test(text) ? false : this.fail(key, 'must be true or false');
  }

  /** A lone value is a list of one. */
  texts(key: string): string[] {
    return [this.value(key) ?? []].flat().map((item, at) => this.#textAt([key, at], item) ?? '');
  }

  /** Empty when the key is absent. */
  object(key: string): Fields {
    return this.#child(this.value(key), key);
  }

  objects(key: string): Fields[] {
    const list = this.value(key) ?? [];
    if (Array.isArray(list)) return list.map((item, at) => this.#child(item, key, at));
    this.fail(key, 'must be a list; begin each item with "- "');
    return [];
  }

  textMap(key: string): Record<string, string> {
    const map = this.object(key);
    return Object.fromEntries(map.keys.map((name) => [name, map.text(name) ?? '']));
  }

  listMap(key: string): Record<string, string[]> {
    const map = this.object(key);
    return Object.fromEntries(map.keys.map((name) => [name, map.texts(name)]));
  }

  fail(at: string | FieldPath, message: string): undefined {
    this.findings.problems.push(this.#problem(at, message));
    return undefined;
  }

  warn(at: string | FieldPath, message: string): undefined {
    this.findings.warnings.push(this.#problem(at, message));
    return undefined;
  }

  /** For an object whose other keys are free, or of no use by now. */
  ignoreUnread(): void {
    this.#reported = true;
  }

  /** Call it last. Names, once, each key that holds something and was never asked for, at any depth. */
  reportUnread(as: 'warn' | 'fail' = 'warn'): void {
    if (this.#reported) return;
    this.#reported = true;
    for (const [key, value] of Object.entries(this.#record)) {
      if (this.#asked.has(key) || (as === 'warn' && isBlank(value))) continue;
      const nearest = nearestWord(key, this.#asked);
      const remedy = nearest ? `did you mean "${nearest}"?` : 'remove it';
      this[as](key, `unknown key${as === 'warn' ? ', which has no effect' : ''}; ${remedy}`);
    }
    for (const child of this.#children) child.reportUnread(as);
  }

  #child(value: Json | undefined, key: string, ...steps: number[]): Fields {
    const path = [...this.path, spellingOf(this.#record, key), ...steps];
    const child = new Fields(value, this.findings, this.locate, path);
    this.#children.push(child);
    return child;
  }

  #textAt(at: FieldPath, value: Json | undefined): string | undefined {
    if (value === undefined || value === null) return undefined;
    if (typeof value !== 'object' || value instanceof ExactNumber) return String(value);
    return this.fail(at, 'must be text; put it in quotes');
  }

  #problem(at: string | FieldPath, message: string): Problem {
    const steps = [at].flat();
    if (typeof steps[0] === 'string') steps[0] = spellingOf(this.#record, steps[0]);
    const field = [...this.path, ...steps];
    return { ...this.locate?.(field), field: formatField(field) || undefined, message };
  }
}
