import type { MatchDefinition } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { HeadersDefinition, ResponseChoice } from '../../model/response-definition.js';
import type { Fields } from '../reading/fields.js';
import { exactly, withContentType, withoutEmpty } from '../reading/native-spelling.js';

export const PLAIN_TEXT = 'text/plain; charset=utf-8';

/**
 * What a method answers. A `ratio` always counts. Without one, the choice is even, unless `firstWins`.
 * `?platy=` picks in either case, which beside a random choice takes a mock of its own.
 */
export function readResponses(handler: Fields, firstWins: boolean): MockDefinition[] {
  const written = handler.objects('responses');
  const ratios = written.map((response) => response.int('ratio') || undefined);
  const responses = written.map(readResponse);
  if (responses.length === 0 && handler.value('responses'))
    handler.warn('responses', 'is empty, so every call gets 200; add a response, or remove the key');
  const [{ name: description, ...only } = {}, ...others] = responses;
  if (others.length === 0) return [{ description, ...only }];

  const keys = pickingKeys(responses);
  const keysOf = (response: ResponseChoice): string[] =>
    [...keys.keys()].filter((key) => keys.get(key) === response);
  const picked = others
    .filter((each) => keysOf(each).length > 0)
    .map((each) => ({ when: asksFor(keysOf(each)), ...each }));
  const byQuery: MockDefinition = { responses: [...picked, responses[0] ?? {}] };
  if (firstWins && ratios.every((ratio) => ratio === undefined)) return [byQuery];
  const weights = weightsOf(ratios);
  return [
    { match: asksFor([...keys.keys()]), ...byQuery },
    { responses: responses.map((response, at) => ({ weight: weights[at], ...response })) },
  ];
}

/** The response that each value of `platy` picks: by name before by code, and of several the first. */
function pickingKeys(responses: ResponseChoice[]): Map<string, ResponseChoice> {
  const keys = new Map<string, ResponseChoice>();
  const offer = (key: string | undefined, response: ResponseChoice): void => {
    if (key && !keys.has(key)) keys.set(key, response);
  };
  for (const response of responses) offer(response.name, response);
  for (const response of responses) offer(String(response.statusCode), response);
  return keys;
}

const asksFor = ([key = '', ...more]: string[]): MatchDefinition => ({
  query: { platy: more.length === 0 ? exactly(key) : { oneOf: [key, ...more].map(exactly) } },
});

/** Responses without a ratio share what the others leave of 100. */
function weightsOf(ratios: (number | undefined)[]): number[] {
  const given = ratios.filter((ratio) => ratio !== undefined);
  if (given.length === 0) return ratios.map(() => 1);
  const left = Math.max(0, 100 - given.reduce((sum, ratio) => sum + ratio, 0));
  return ratios.map((ratio) => ratio ?? Math.floor(left / (ratios.length - given.length)));
}

function readResponse(response: Fields): ResponseChoice {
  const [body, preset, echo] = [response.text('body'), response.text('preset'), response.flag('echo')];
  if (preset && preset !== 'json')
    response.warn('preset', `"${preset}" has no effect; the only preset is json`);
  if (echo && body) response.warn('body', 'is not sent beside echo; remove one of them');
  const usualType =
    preset === 'json' ? 'application/json; charset=utf-8' : echo || !body ? undefined : PLAIN_TEXT;
  return withoutEmpty({
    name: response.text('name') || undefined,
    statusCode: response.int('code') || 200,
    headers: withContentType(readHeaders(response), usualType),
    ...(echo ? { echo } : { body: body || undefined }),
  });
}

function readHeaders(response: Fields): HeadersDefinition {
  if (!Array.isArray(response.value('headers'))) return response.textMap('headers');
  return Object.fromEntries(
    response.objects('headers').map((header) => [header.text('name') ?? '', header.text('value') ?? '']),
  );
}
