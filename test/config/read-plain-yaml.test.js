import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseYamlDocuments } from '../../src/config/documents/parse-yaml-documents.js';
import { readPlainYaml } from '../../src/config/documents/read-plain-yaml.js';
import { stringifyJson } from '../../src/json/json.js';
import { withEdits } from '../support/edits.js';

const SAMPLE = `# mocks
version: 1
mocks:
  - name: it's "one" # note
    method: [GET, 'PO''ST']
    path: /a/:id/*rest

    predicate: req => req.json.a[0] === 1.10
    response: |
      req => ({
        # a: 1

      })
    body: { ok: true, n: [1.10, -2, .5, 007], "a b": "\\u00e9\\n", e: {} }
  -   match:
        'x y': ~
        empty:
      list:
      - a b
      - |-
        text
`;

function expectSameAsFullParser(text, value) {
  const documents = parseYamlDocuments(text).map((document) => document.value);
  expect(stringifyJson([value])).toBe(stringifyJson(documents));
}

test('everyday YAML takes the quick way', () => {
  expectSameAsFullParser(SAMPLE, readPlainYaml(SAMPLE));
});

test('whatever the quick way accepts, the full parser reads as the same data', () => {
  const pieces = [
    ...Array.from(' \n\t-:#|>"\'\\{}[],&*!?%@`~.+1ea\xa0'),
    '',
    '',
    ': ',
    '- ',
    ' #',
    '\n  ',
    '\n    ',
  ];
  const piece = fc.constantFrom(...pieces, '---\n', '\n...\n', '<<: ', 'name: ', 'null');
  const edit = fc.tuple(fc.noBias(fc.nat(SAMPLE.length)), fc.constantFrom(0, 0, 1, 2, 7, 500), piece);
  let accepted = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const text = withEdits(SAMPLE, edits);
    const value = readPlainYaml(text);
    if (value === undefined) return;
    accepted++;
    expectSameAsFullParser(text, value);
  });
  fc.assert(property, { seed: 8, numRuns: 3000 });
  expect(accepted).toBeGreaterThan(300);
});
