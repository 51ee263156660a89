import { LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { FieldError, type FieldPath, messageOf, TextSyntaxError } from '../../base/errors.js';
import type { Fake } from '../../base/fake-type.js';
import { isRecord } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import { compileFilter } from '../../respond/template/filters.js';
import { parseTemplate, type Placeholder, templateError } from '../../respond/template/parse-template.js';
import type { ContractDefinition, ContractFile } from './contract-definition.js';
import { parsePlace } from './place.js';
import { bodyFaults, nameFaults, requestFaults } from './request-faults.js';
import { BUILT_IN, sourceValue } from './values.js';

/** @throws an error that ends with the remedy. */
export function parseTarget(text: string): URL {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url) throw new Error(`"${text}" is not an http or https URL; write it as http://localhost:8080`);
  return url;
}

/** Finds what the schema cannot: faulty templates and places, values that nothing defines, repeated names. */
export class ContractFaults {
  readonly errors: FieldError[] = [];
  readonly #values: Set<string>;
  readonly #names = new Set<string>();

  /** @param known The names of values that come from elsewhere. */
  constructor(
    private readonly file: Partial<ContractFile>,
    known: Iterable<string>,
    private readonly fake: Fake | undefined,
  ) {
    this.#values = new Set([...BUILT_IN, ...known]);
  }

  checkSettings(): void {
    const { headers, values = {} } = this.file;
    this.#checkCall(this.file, []);
    for (const [name, value] of Object.entries(values)) {
      this.#checkTemplates(value, ['values', name]);
      this.#define(name, ['values', name]);
    }
    this.errors.push(...nameFaults(headers, ['headers']));
    this.#checkTemplates(headers, ['headers']);
  }

  /** Takes a contract from which the fields of the wrong shape have been removed. */
  checkContract(contract: Partial<ContractDefinition>, at: FieldPath): void {
    const { name, request, response = {}, capture = {} } = contract;
    if (name !== undefined && this.#names.has(name))
      this.errors.push(new FieldError([...at, 'name'], `another contract is called "${name}"; rename one`));
    if (name !== undefined) this.#names.add(name);
    this.#checkCall(contract, at);
    if (typeof request === 'object') {
      this.#addAll([...at, 'request'], requestFaults(request));
      this.#checkTemplates(request, [...at, 'request']);
    }
    const { headers, body, match, varies = [] } = response;
    this.#addAll([...at, 'response'], [...bodyFaults(response), ...nameFaults(headers, ['headers'])]);
    this.#checkTemplates({ headers, body, match }, [...at, 'response']);
    for (const place of [varies].flat()) this.#try([...at, 'response', 'varies'], () => parsePlace(place));
    for (const [value, place] of Object.entries(capture)) {
      const field = [...at, 'capture', value];
      if (typeof place === 'string') this.#try(field, () => parsePlace(place).filters.map(compileFilter));
      this.#define(value, field);
    }
  }

  #checkCall({ target, timeout }: Pick<ContractFile, 'target' | 'timeout'>, at: FieldPath): void {
    if (target !== undefined) this.#try([...at, 'target'], () => parseTarget(target));
    this.#try([...at, 'timeout'], () => {
      const ms = parseDuration(timeout ?? 1);
      if (ms < 1 || ms > LONGEST_TIMER_MS) throw new Error('is out of range; write a time from 1ms to 24d');
    });
  }

  #define(name: string, field: FieldPath): void {
    this.#values.add(name);
    if (BUILT_IN.includes(name))
      this.errors.push(new FieldError(field, `"${name}" is built in; choose another name`));
    else if (!/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name))
      this.errors.push(new FieldError(field, 'cannot be written in {{ }}; use letters, digits, _ and -'));
  }

  #checkTemplates(data: unknown, field: FieldPath): void {
    if (Array.isArray(data)) data.forEach((item, at) => this.#checkTemplates(item, [...field, at]));
    if (isRecord(data))
      for (const [key, item] of Object.entries(data)) this.#checkTemplates(item, [...field, key]);
    if (typeof data !== 'string') return;
    this.#try(field, () => {
      for (const piece of parseTemplate(data))
        if (typeof piece !== 'string') this.#try(field, () => this.#checkPlaceholder(piece, data));
    });
  }

  #checkPlaceholder(placeholder: Placeholder, text: string): void {
    const [root = 'run'] = placeholder.path;
    try {
      if (!this.#values.has(root)) throw new Error(this.#whyUnknown(root));
      sourceValue(placeholder, new Map(), { run: 1, fake: this.fake, variable: () => '' });
      placeholder.filters.forEach(compileFilter);
    } catch (error) {
      throw templateError(text, placeholder.offset, messageOf(error));
    }
  }

  #whyUnknown(name: string): string {
    const source = this.file.contracts?.find(({ capture = {} }) => Object.hasOwn(capture, name));
    if (source)
      return `"${name}" is not known until "${source.name}" has captured it; use it in a later contract`;
    const nearest = nearestWord(name, [...this.#values]);
    const remedy = nearest
      ? `did you mean "${nearest}"?`
      : 'capture it in an earlier contract, or add it to values';
    return `there is no value "${name}"; ${remedy}`;
  }

  #addAll(at: FieldPath, errors: Iterable<FieldError>): void {
    for (const { field, message } of errors) this.errors.push(new FieldError([...at, ...field], message));
  }

  #try(field: FieldPath, check: () => unknown): void {
    try {
      check();
    } catch (error) {
      const within =
        error instanceof TextSyntaxError ? { line: error.line, column: error.column } : undefined;
      this.errors.push(new FieldError(field, messageOf(error), within));
    }
  }
}
