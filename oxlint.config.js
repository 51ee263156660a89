/** The folders of src/. Imports point down this list, never up, type imports included. */
const LAYERS = [
  ['cli', 'client'],
  ['server'],
  ['control', 'dashboard'],
  ['contracts', 'recording'],
  ['formats'],
  ['config'],
  ['engine'],
  ['service', 'soap', 'openapi'],
  ['match', 'respond'],
  ['sandbox'],
  ['model'],
  ['xml', 'json', 'http'],
  ['base'],
];

const layerRules = LAYERS.slice(1).map((folders, above) => ({
  files: folders.map((folder) => `src/${folder}/**`),
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(0, above + 1)
              .flat()
              .join('|')})/`,
            message: 'Imports point down the list in docs/architecture.md, never up.',
          },
        ],
      },
    ],
  },
}));

export default {
  plugins: ['typescript', 'import', 'oxc', 'vitest'],
  categories: { correctness: 'error' },
  rules: {
    eqeqeq: ['error', 'smart'],
    'import/no-cycle': ['error', { ignoreTypes: false }],
    'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
    'prefer-const': 'error',
    'typescript/no-explicit-any': 'error',
    'typescript/no-floating-promises': 'error',
    'typescript/no-non-null-assertion': 'error',
    'vitest/require-mock-type-parameters': 'off',
    'vitest/expect-expect': [
      'error',
      { assertFunctionNames: ['expect*', 'expect*.**', 'assert*', 'fc.assert'] },
    ],
  },
  ignorePatterns: ['dist', 'test/**/fixtures'],
  overrides: [
    ...layerRules,
    {
      files: ['test/**', 'scripts/**'],
      rules: {
        'typescript/no-explicit-any': 'off',
        'typescript/no-non-null-assertion': 'off',
        'typescript/no-base-to-string': 'off',
        'typescript/restrict-template-expressions': 'off',
        'typescript/no-misused-spread': 'off',
        'typescript/require-array-sort-compare': 'off',
      },
    },
  ],
};
