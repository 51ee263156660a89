import type * as Jsonc from 'jsonc-parser';
import { TextSyntaxError } from '../base/errors.js';
import { type Json, type JsonObject, numberFromDigits, setOwn } from './json.js';
import { lazyModule } from '../base/lazy-module.js';

const jsonc = lazyModule<typeof Jsonc>('jsonc-parser');

/** Only a fraction, an exponent, a negative zero or a long whole number can be written back otherwise. */
const MAYBE_INEXACT = /(?:^|[:,[])\s*(?:-0|-?\d+[.eE]|-?\d{16})/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/**
 * `JSON.parse` that keeps the digits of every number (see `ExactNumber`).
 * @throws TextSyntaxError with the line and column of the first fault.
 */
export function parseJson(text: string): Json {
  try {
    const value = JSON.parse(text) as Json;
    if (!losesDigits(text)) return value;
  } catch {
    // The slower parser below reports the position.
  }
  try {
    return parseKeepingDigits(text);
  } catch (error) {
    if (error instanceof RangeError) throw new TextSyntaxError('the JSON is nested too deeply', 1, 1);
    throw error;
  }
}

function losesDigits(text: string): boolean {
  if (!MAYBE_INEXACT.test(text)) return false;
  STRING_OR_NUMBER.lastIndex = 0;
  for (let found = STRING_OR_NUMBER.exec(text); found; found = STRING_OR_NUMBER.exec(text)) {
    const number = found[1];
    if (number !== undefined && String(Number(number)) !== number) return true;
  }
  return false;
}

function parseKeepingDigits(text: string): Json {
  const root: Json[] = [];
  const parents: (Json[] | JsonObject)[] = [];
  let parent: Json[] | JsonObject = root;
  let key = '';
  const add = (value: Json): void => {
    if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, key, value);
  };
  const open = (container: Json[] | JsonObject): void => {
    add(container);
    parents.push(parent);
    parent = container;
  };
  const close = (): void => {
    parent = parents.pop() ?? root;
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: () => open({}),
    onArrayBegin: () => open([]),
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty: (name) => {
      key = name;
    },
    onLiteralValue: (value: Json, offset, length) =>
      add(typeof value === 'number' ? numberFromDigits(text.slice(offset, offset + length)) : value),
    onError: (code, _offset, _length, line, column) => {
      const words = jsonc()
        .printParseErrorCode(code)
        .replace(/\B[A-Z](?=[a-z])/g, ' $&')
        .toLowerCase();
      throw new TextSyntaxError(`not valid JSON: ${words}`, line + 1, column + 1);
    },
  };
  jsonc().visit(text, visitor, { disallowComments: true });
  return root[0] ?? null;
}
