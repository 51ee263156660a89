import type { Call, StoredMock } from '../../../control/api-types.js';
import { rawPathOf } from '../../../http/url-parts.js';
import { formatJson } from './format-json.js';

const LONGEST_NAME = 48;
const LONGEST_SUGGESTED_BODY = 1500;

/**
 * The YAML of a mock that answers this call, under a name that is not `taken`. `neighbour` is any mock of the call's
 * port, since the mocks of a port must agree on `https`.
 */
export function mockFromCall(seen: Call, taken: readonly string[], neighbour?: StoredMock): string {
  // The operation of an OpenAPI file is told by its method and path alone.
  const isRest = seen.request.body !== undefined && !seen.request.body.includes('Envelope');
  const call = isRest ? { ...seen, operation: undefined } : seen;
  const { method, url, port, secure, headers } = call.request;
  const path = rawPathOf(url);
  const conditions = conditionLines(call);
  const suggestion = bodySuggestion(call);
  // The forward proxy has ended a tunnel's TLS, whatever the mock's port speaks.
  const https = neighbour ? neighbour.https : secure && !call.proxyPort;
  const isHandshake = method === 'GET' && String(headers.upgrade).toLowerCase() === 'websocket';
  const answer = call.operation
    ? ['soap: true', `body: ${scalar(`<${call.operation}Response/>`)}`]
    : String(headers['content-type']).includes('xml')
      ? ['headers:', '  content-type: application/xml', "body: '<ok/>'"]
      : ['body:', '  ok: true'];
  return [
    `name: ${scalar(freeName(call.operation ?? `${method} ${call.request.path}`, taken))}`,
    `port: ${port}`,
    ...(https ? [`https: ${escapeInvisible(JSON.stringify(https))}`] : []),
    `method: ${scalar(method)}`,
    // Escaped, a segment that begins with : or * is no parameter.
    `path: ${scalar(path.replaceAll('/:', '/%3A').replaceAll('/*', '/%2A'))}`,
    ...(conditions.length > 0 ? ['match:', ...conditions] : suggestion.length > 0 ? ['# match:'] : []),
    ...suggestion,
    ...(isHandshake ? ['websocket:', '  message: message => message.text'] : ['statusCode: 200', ...answer]),
    '',
  ].join('\n');
}

function conditionLines({ operation, request, proxyPort }: Call): string[] {
  const query = Object.entries(request.query).map(([name, values]) => {
    const condition = Array.isArray(values) ? `[${values.map(exactly).join(', ')}]` : exactly(values);
    return `    ${scalar(name)}: ${condition}`;
  });
  // A parameter with this name would be read as the key that holds the parameters.
  const fields =
    'withFields' in request.query ? ['    withFields:', ...query.map((line) => `  ${line}`)] : query;
  return [
    ...(proxyPort ? [`  host: ${scalar(String(request.headers.host))}`] : []),
    ...(operation ? [`  soapOperation: ${scalar(operation)}`] : []),
    ...(query.length > 0 ? ['  query:', ...fields] : []),
  ];
}

/** Left as a comment, because ids and times in a body would tie the mock to this one call. */
function bodySuggestion({ request: { body = '' } }: Call): string[] {
  const json = body.length <= LONGEST_SUGGESTED_BODY && /^\s*\{/.test(body) ? formatJson(body) : undefined;
  if (!json) return [];
  return ['#   json:', ...json.split('\n').map((line) => `#     ${escapeInvisible(line)}`)];
}

export function freeName(words: string, taken: readonly string[]): string {
  const parts = words.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').match(/[\p{L}\p{N}]+/gu) ?? ['mock'];
  const base = Array.from(parts.join('-').toLowerCase()).slice(0, LONGEST_NAME).join('');
  const names = new Set(taken);
  let name = base;
  for (let count = 2; names.has(name); count++) name = `${base}-${count}`;
  return name;
}

const exactly = (value: string): string =>
  value.includes('*') ? `{ equals: ${scalar(value)} }` : scalar(value);

function scalar(text: string): string {
  const isPlain = /^[a-z/][\w./%-]*$/i.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return isPlain ? text : escapeInvisible(JSON.stringify(text));
}

const escapeInvisible = (json: string): string =>
  json.replace(
    /[\x7f-\x9f\u2028\u2029\ufeff]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
