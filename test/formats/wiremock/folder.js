import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MATCHES } from './match-cases.js';
import { PARAMETERS, TEMPLATES } from './template-cases.js';

export const TEMPLATED = { transformers: ['response-template'] };
export const LONG = '{"a": "\\"},\n'.repeat(300).trim();
export const BYTES = Buffer.from([0xff, 0, 0x7b, 0x7b, 0x61, 0x7d, 0x7d]);

const at = (urlPath, response, more) => ({ request: { urlPath }, response, ...more });
const step = (requiredScenarioState, newScenarioState, body) =>
  at('/steps', { body }, { scenarioName: 'steps', requiredScenarioState, newScenarioState });

/** A call picks its case by this, so that one server can hold them all. */
export const caseName = (topic, n) => `${topic.replaceAll(' ', '-').toLowerCase()}-${n}.test`;
const casesOf = (topics, toMapping) =>
  Object.entries(topics).flatMap(([topic, cases]) =>
    cases.map(([given], n) => toMapping({ equalTo: caseName(topic, n) }, given)),
  );

const ANSWERS = [
  at('/plain', { body: 'é' }, { id: '11111111-1111-1111-1111-111111111111', name: 'Plain é' }),
  at('/full', {
    status: '299',
    statusMessage: 'Fine',
    headers: { A: ['1', '2'], B: '5', 'Content-Type': 'text/plain; charset=ISO-8859-1' },
    body: 'é',
  }),
  at('/json', { jsonBody: { a: [1, null], b: '😀\u001f' } }),
  at('/json-text', { jsonBody: 'a' }),
  at('/base64', { base64Body: BYTES.toString('base64'), ...TEMPLATED }),
  at('/file', { bodyFileName: 'sub/../data.json' }),
  at('/both', { bodyFileName: 'data.json', body: 'inline' }),
  at('/missing', { bodyFileName: 'none.json' }),
  at('/outside', { bodyFileName: '../mappings/cases.json' }),
  at('/untemplated', { body: '{{request.path}}', transformers: ['other'] }),
  at('/templated-json', {
    jsonBody: { n: "{{math 1 '+' 1}}" },
    headers: { A: ['{{request.method}}', 'b'], B: 'c' },
    status: 201,
    ...TEMPLATED,
  }),
  at('/templated-latin', {
    body: 'é{{request.method}}',
    headers: { 'Content-Type': 'text/plain; charset=ISO-8859-1' },
    ...TEMPLATED,
  }),
  at('/long', {
    body: `{{request.method~}} ${LONG} \\{{x}}${LONG}{{none}}${LONG} {{~request.method}}`,
    ...TEMPLATED,
  }),
  at('/latin-file', { bodyFileName: 'latin.txt', ...TEMPLATED }),
  at('/templated-file', { bodyFileName: 'users/ada.txt', ...TEMPLATED }),
  at('/verbatim-file', {
    bodyFileName: '{{request.query.q}}',
    transformerParameters: { disableBodyFileTemplating: true },
    ...TEMPLATED,
  }),
  at('/parts', {
    body: '{{#each request.parts as |part|}}{{part.name}}={{part.body}} {{part.headers.content-type}} {{part.binary}}{{/each}}',
    ...TEMPLATED,
  }),
  {
    request: { urlPathTemplate: '/users/{name}' },
    response: { bodyFileName: 'users/{{request.path.name}}.txt', ...TEMPLATED },
  },
  at('/tie', { body: 'older' }),
  at('/tie', { body: 'newer' }),
  at('/rank', { body: 'four' }, { priority: 4 }),
  at('/rank', { body: 'usual' }),
  at('/rank', { body: 'six' }, { priority: 6 }),
  step('Started', 'start', 'first'),
  step('start', 'Started', 'second'),
  at('/fixed-delay', {
    fixedDelayMilliseconds: 100,
    delayDistribution: { type: 'uniform', lower: 100, upper: 110 },
  }),
  at('/curved-delay', {
    fixedDelayMilliseconds: 100,
    delayDistribution: { type: 'lognormal', median: 110, sigma: 0.01 },
  }),
  at('/dribble', { body: 'abcdef', chunkedDribbleDelay: { numberOfChunks: 3, totalDuration: 240 } }),
  ...['CONNECTION_RESET_BY_PEER', 'EMPTY_RESPONSE', 'MALFORMED_RESPONSE_CHUNK', 'RANDOM_DATA_THEN_CLOSE'].map(
    (fault) => at(`/${fault}`, { fault }),
  ),
];

/** The mappings that call `target`, the origin of a server of the test's own. */
const outgoing = (target) => [
  {
    request: { urlPathPattern: '/proxy/.*' },
    response: {
      proxyBaseUrl: `${target}/v2`,
      proxyUrlPrefixToRemove: '/proxy',
      additionalProxyRequestHeaders: { 'X-A': 'added' },
      removeProxyRequestHeaders: ['x-b'],
      headers: { 'X-Own': 'own' },
    },
  },
  at('/templated-proxy', {
    proxyBaseUrl: `${target}/{{request.query.to}}`,
    additionalProxyRequestHeaders: { 'X-A': '{{request.method}}' },
    ...TEMPLATED,
  }),
  at(
    '/hook',
    { body: '{{kept}}' },
    {
      serveEventListeners: [
        {
          name: 'webhook',
          parameters: {
            method: 'PUT',
            url: `${target}/hooked/{{jsonPath originalRequest.body '$.id'}}`,
            headers: { 'X-A': '{{parameters.extra}}' },
            body: '{{originalRequest.method}}',
            extra: 'x',
            delay: { type: 'fixed', milliseconds: 20 },
          },
        },
      ],
    },
  ),
  at(
    '/plain-hook',
    {},
    {
      postServeActions: [
        { name: 'webhook', parameters: { method: 'POST', url: `${target}/plain-hooked`, body: 'b' } },
      ],
    },
  ),
];

/** Writes a WireMock folder with every case in it. The caller removes it. */
export function writeFolder(target) {
  const cases = [
    ...casesOf(MATCHES, (host, request) => ({ request: { host, ...request }, response: { status: 203 } })),
    ...casesOf(TEMPLATES, (name, body) => ({
      request: { headers: { 'X-Case': name } },
      response: { body, transformerParameters: PARAMETERS, ...TEMPLATED },
    })),
  ];
  return writeFiles({
    'mappings/cases.json': JSON.stringify({ mappings: cases, meta: { total: cases.length } }),
    'mappings/deep/answers.json': JSON.stringify({ mappings: [...ANSWERS, ...outgoing(target)] }),
    'mappings/lenient.json': `// A note.\n{ 'request': { "url": "/lenient" }, "response": { "jsonBody": { "b": 1.10, "2": 12345678901234567890 } } }`,
    'mappings/notes.txt': 'not a mapping',
    ...Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((name) => [
        `mappings/${name}.json`,
        JSON.stringify(at('/across-files', { body: name })),
      ]),
    ),
    '__files/data.json': '{ "a": 1 }',
    '__files/broken.json': '{ "request": ',
    '__files/latin.txt': Buffer.from('é {{request.method}}', 'latin1'),
    '__files/bytes.bin': BYTES,
    '__files/users/ada.txt': '{{request.path.name}}|{{request.path.[0]}}|{{request.path}}',
    'compose.yaml': 'services: [',
  });
}

/** Writes a WireMock folder that has `__files`, these files and nothing else. The caller removes it. */
export function writeFiles(more = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'mockwright-')));
  mkdirSync(join(root, 'mappings'));
  const files = { '__files/sub/index.html': '<p>hi', ...more };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}
