import { expect, test } from 'vitest';
import { stringifyJson } from '../../src/json/json.js';
import { parseJson } from '../../src/json/parse-json.js';

test.each(['-0', '1.0', '-1.10', '1e2', '1E2', '9007199254740993', '-9007199254740993', '999999999999999'])(
  '%s keeps its digits wherever it stands',
  (number) => {
    for (const text of [` ${number}`, `[${number}]`, `[1,\n\t${number}]`, `{"a": ${number}}`])
      expect(stringifyJson(parseJson(text))).toBe(text.replace(/\s/g, ''));
  },
);
