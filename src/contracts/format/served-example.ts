import { type Json, stringifyJson } from '../../json/json.js';
import type { MockRequest } from '../../http/request.js';
import type { HeadersDefinition, ResponseDefinition } from '../../model/response-definition.js';
import { asXml, AT_START } from '../../respond/template/escapes.js';
import { toText } from '../../respond/template/value.js';
import { escapeRegex, GAP, hasGap } from '../examples/gaps.js';
import { jsonLeaves, type Leaf, xmlLeaves } from '../examples/leaves.js';
import { jsonIn, xmlIn } from '../examples/parsed-text.js';
import { mapTexts, literalTemplate } from './fill.js';
import type { RehearsedCall } from './rehearse.js';

const LONGEST_ECHO = 1000;

/** The example as a mock's response. With `echo`, a gap that the request has too is filled from the request. */
export function servedExample(
  { request, example, standIns }: RehearsedCall,
  echo: boolean,
): ResponseDefinition {
  const { statusCode, bodyBase64, fileType } = example;
  const headers: HeadersDefinition = { ...(fileType && { 'content-type': fileType }), ...example.headers };
  const hasGaps = hasGap(stringifyJson(example));
  const sources = echo && hasGaps ? sourcesOfGaps(request) : new Map<string, string>();
  const template = [...sources.keys()].some((gap) => stringifyJson(example).includes(gap));
  // A gap in JSON text stands in quotes, whatever its type, so such a body is served as data.
  const body =
    hasGaps && typeof example.body === 'string' ? (jsonIn(example.body) ?? example.body) : example.body;

  const longestFirst = [...sources.keys()].sort((a, b) => b.length - a.length);
  const varying = new RegExp(`(${[...longestFirst.map(escapeRegex), GAP.source].join('|')})`);
  const fill = (text: string, isXml = false): Json => {
    if (!sources.has(text) && !isXml && text.match(GAP)?.[0] === text) return standIns.sampleOf(text);
    const pieces = text.split(varying);
    return pieces
      .map((piece, at) => {
        const source = sources.get(piece);
        const sample = at % 2 === 1 ? standIns.sampleOf(piece) : piece;
        const isNumber = typeof sample === 'number' && piece === text;
        const fallback = isNumber
          ? `number | ifMissing(${sample})`
          : `ifMissing(${JSON.stringify(toText(sample))})`;
        if (source) return `{{ ${source} | ${fallback} }}`;
        const literal = isXml && at % 2 === 1 ? asXml(sample, AT_START, true) : toText(sample);
        return template ? literalTemplate(literal, at < pieces.length - 1) : literal;
      })
      .join('');
  };
  return {
    statusCode,
    ...(template && { template }),
    ...(Object.keys(headers).length > 0 && {
      headers: mapTexts(headers, (text) => toText(fill(text))) as typeof headers,
    }),
    ...(body !== undefined && {
      body: typeof body === 'string' ? fill(body, /^\s*</.test(body)) : mapTexts(body, (text) => fill(text)),
    }),
    ...(bodyBase64 !== undefined && { bodyBase64 }),
  };
}

/** A gap, or a whole value that holds one → the template expression that finds its value in a request. */
function sourcesOfGaps(request: MockRequest): Map<string, string> {
  const root = xmlIn(request.xmlText);
  const leaves: Leaf[] = [
    ...(root ? xmlLeaves(root, 'request.xml') : []),
    ...(['headers', 'cookies', 'form', 'query'] as const).flatMap((part) =>
      jsonLeaves(Object.fromEntries(request[part] ?? []), `request.${part}`),
    ),
    ...jsonLeaves(request.json ?? null, 'request.json'),
    ...jsonLeaves([...request.segments], 'request.segments'),
  ];
  const sources = new Map<string, string>();
  for (const [expression, text] of leaves) {
    const [before, after, more] = text.split(GAP).map((part) => Array.from(part).length);
    if (after !== undefined && text.length < LONGEST_ECHO) sources.set(text, expression);
    if (after === undefined || more !== undefined) continue;
    const slice = after > 0 ? ` | slice(${before}, -${after})` : before ? ` | slice(${before})` : '';
    sources.set(text.match(GAP)?.[0] ?? '', expression + slice);
  }
  return sources;
}
