import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { JsonObject } from '../../json/json.js';
import type { MatchDefinition, PathOperators, TextOperators } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { ResponseDefinition } from '../../model/response-definition.js';
import { fromGo } from '../../match/regex/respell.js';
import { isPlainText, regexIfValid, surelyMatches } from '../reading/foreign-regex.js';
import { goResponse } from '../go/go-response.js';
import type { EntryFormat, EntrySource } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { templateText } from '../reading/native-spelling.js';
import { sniffContentType } from '../go/sniff-content-type.js';

export const entryFormat: EntryFormat = { translate, unknownKeys: 'warn' };

const unlessAny = (pattern: string | undefined): string | undefined =>
  pattern === '*' ? undefined : pattern;

function translate(entry: Fields, source: EntrySource): MockDefinition {
  // An exported list has these two, which the original does not read back either.
  entry.value('id');
  entry.value('matched_count');
  const [method, path, request] = ['method', 'path', 'request'].map((key) => entry.text(key) || undefined);
  const status = entry.int('status') ?? 0;
  const headers = entry.value('headers') === undefined ? null : entry.textMap('headers');
  const mock = entry.text('mock') ?? '';
  const [onlyMethod, pathPattern, requestPattern] = [method?.toUpperCase(), path, request].map(unlessAny);
  return {
    method: onlyMethod,
    match: {
      path: pathPattern === undefined ? undefined : equalOrFound(pathPattern, [pathPattern], entry, 'path'),
      ...(requestPattern && requestMatch(requestPattern, onlyMethod, entry)),
    },
    statusCode: status || undefined,
    ...responseOf(headers ?? {}, mock, source),
    meta: { andboson: { method, path, request, status, headers, mock } as JsonObject },
  };
}

function requestMatch(pattern: string, method: string | undefined, entry: Fields): MatchDefinition {
  const inBody = equalOrFound(pattern, [pattern], entry, 'request');
  if (!inBody || (method !== undefined && method !== 'GET')) return { text: inBody };
  const readsAsQuery = pattern.includes('=') && !pattern.includes('\\');
  const sortedQuery = equalOrFound(pattern, readsAsQuery ? [sorted(pattern)] : [], entry, 'request');
  if (method === 'GET') return { sortedQuery };
  return {
    anyOf: [
      { method: 'GET', sortedQuery },
      { method: { not: 'GET' }, text: inBody },
    ],
  };
}

/** As `sortedQuery` would show a request with just these parameters. */
function sorted(query: string): string {
  const parameters = new URLSearchParams(query);
  parameters.sort();
  return parameters.toString().replaceAll('*', '%2A').replaceAll('%7E', '~');
}

/** Passes for a text that is not empty, and that holds the pattern or equals one of `alsoEqual`. */
function equalOrFound(
  pattern: string,
  alsoEqual: string[],
  entry: Fields,
  key: string,
): (TextOperators & PathOperators) | undefined {
  const regex = isPlainText(pattern) ? undefined : regexIfValid(fromGo(pattern));
  if (!regex && !isPlainText(pattern))
    return entry.fail(
      key,
      'is not a valid regular expression; correct it, or put \\ before each special character',
    );
  const found = regex
    ? { regex: fromGo(pattern), present: surelyMatches(regex, '') || regex.slow || undefined }
    : { contains: pattern };
  const others = alsoEqual.filter((text) => !(regex ? surelyMatches(regex, text) : text.includes(pattern)));
  return others.length === 0 ? found : { oneOf: [found, ...others.map((text) => ({ equals: text }))] };
}

function responseOf(headers: Record<string, string>, mock: string, source: EntrySource): ResponseDefinition {
  const bodyFile = mock.startsWith('@') ? findFile(mock.slice(1), source) : undefined;
  const body = bodyFile === undefined ? mock : '';
  if (Object.keys(headers).length > 0) return { ...goResponse(headers, body), bodyFile };
  // A template would also fill in the file.
  if (bodyFile !== undefined)
    return {
      bodyFile,
      responseHeaders: "req => (req.headers.accept ? { 'content-type': req.headers.accept } : {})",
    };
  const usualType = sniffContentType(body);
  const type = `{{ request.headers.accept${usualType ? ` | default('${usualType}')` : ''} }}`;
  return { ...goResponse({}, templateText(body), type), template: true };
}

/** The original looks in its working folder. A file that lies only beside the list is found too. */
function findFile(name: string, { root, baseDir }: EntrySource): string {
  const [usual, beside] = [resolve(root, name), resolve(baseDir, name)];
  return usual !== beside && !existsSync(usual) && existsSync(beside) ? beside : usual;
}
