import { isLoopback } from '../../base/addresses.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { DelayDefinition, ResponseChoice } from '../../model/response-definition.js';
import type { Fields } from '../reading/fields.js';
import type { FileSettings, Reading, ReadMock, SourceFile } from '../../config/source-file.js';
import { GIN_NOT_FOUND } from '../go/gin-fallback.js';
import { byGinPrecedence, ginOutline, ginRoute } from '../go/gin-route.js';
import { withContentType, withoutEmpty } from '../reading/native-spelling.js';
import { mockFrom, readEachDocument } from '../reading/read-each-document.js';
import { readCondition } from './read-condition.js';
import { translateBody } from './translate-body.js';

type Headers = Record<string, string>;

const METHODS = ['GET', 'POST', 'PUT', 'DELETE', 'HEAD', 'PATCH'];

/** `inCompat`: the server listens on the file's `hostname`, and answers unmatched calls as Gin does. */
export function readRoutes(source: SourceFile, inCompat = false): Reading {
  const settings: FileSettings = {};
  const reading = readEachDocument(source, (root) => {
    // Only a label.
    root.text('name');
    const hostname = root.text('hostname');
    if (hostname && !inCompat && !isLoopback(hostname))
      root.warn('hostname', `is used only with --compat mock-rest-api; or give --host ${hostname}`);
    if (root.text('port')) settings.port = root.int('port');
    return readMocks(root, inCompat);
  });
  return { ...reading, settings };
}

/** The headers that go on every response. */
export function readOptions(root: Fields): Headers {
  const options = root.object('options');
  return Object.fromEntries(
    ['Origin', 'Credentials', 'Headers', 'Methods'].flatMap((part) => {
      const value = options.text(`accessControlAllow${part}`);
      return value ? [[`Access-Control-Allow-${part}`, value]] : [];
    }),
  );
}

function readMocks(root: Fields, inCompat: boolean): ReadMock[] {
  const headers = readOptions(root);
  const served = new Set<string>();
  const routes = root.objects('routes').flatMap((route) => {
    const method = route.text('method')?.toUpperCase() ?? '';
    const endpoint =
      route.text('endpoint') ?? route.fail('endpoint', 'is missing; add one such as /orders') ?? '';
    const answer = readAnswer(route, endpoint, headers);
    if (!METHODS.includes(method))
      return route.warn('method', `the route is skipped; write one of ${METHODS.join(', ')}`) ?? [];
    const key = `${method} ${ginOutline(endpoint)}`;
    if (served.has(key)) route.fail('endpoint', `${method} ${endpoint} is defined twice; remove one`);
    served.add(key);
    return { endpoint, mock: mockFrom(route, withoutEmpty({ method, ...ginRoute(endpoint), ...answer })) };
  });
  const others: MockDefinition[] = [withoutEmpty({ method: 'OPTIONS', statusCode: 204, headers })];
  if (!inCompat && Object.keys(headers).length > 0)
    others.push({
      default: true,
      statusCode: 404,
      headers: withContentType(headers, 'text/plain'),
      body: GIN_NOT_FOUND,
    });
  return [
    ...routes.sort((a, b) => byGinPrecedence(a.endpoint, b.endpoint)).map(({ mock }) => mock),
    ...others.map((definition) => mockFrom(root, definition)),
  ];
}

/** When no condition holds, the mock's own answer is sent: an empty 200. */
function readAnswer(route: Fields, endpoint: string, headers: Headers): MockDefinition {
  const responses = route.objects('responses').flatMap((response) => readResponse(response, endpoint) ?? []);
  const [only, ...others] = responses;
  if (others.length === 0 && !only?.when) return { ...only, headers: { ...headers, ...only?.headers } };
  return { headers, choose: 'first', responses };
}

function readResponse(response: Fields, endpoint: string): ResponseChoice | undefined {
  const when = readCondition(response.object('condition'));
  const { type, ...content } = translateBody(response.text('body') ?? '', endpoint);
  const headers = response
    .objects('headers')
    .map((header) => [header.text('key') ?? '', header.text('value') ?? '']);
  const choice = withoutEmpty({
    when: when || undefined,
    statusCode: response.int('statusCode') || 200,
    headers: withContentType(Object.fromEntries(headers) as Headers, type),
    delay: readDelay(response.object('delay')),
    ...content,
  });
  return when === false ? undefined : choice;
}

function readDelay(delay: Fields): DelayDefinition | undefined {
  const [min, max] = [delay.int('min') ?? 0, delay.int('max') ?? 0];
  if (max < min) delay.warn('max', `is below min, so the delay is ${min} ms; raise it`);
  return max > min ? { min, max } : min || undefined;
}
