import { isJsonType, isXmlType } from '../../http/media-type.js';
import type { MockRequest } from '../../http/request.js';
import { ExactNumber } from '../../json/json.js';
import { keywordOf } from '../../match/api-schema/schema.js';
import type { Route } from '../router.js';
import { FILE_KEY, type InputCall } from './input-call.js';
import { WrongStyle } from './read-field.js';
import { contentFor, isFormType, readForm, readParameters } from './read-request.js';

export const INPUT_KEYS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' } as const;

export function describeInput(route: Route, request: MockRequest): InputCall {
  const { parameters, body } = route.operation.messages();
  const values = readParameters(route, request);
  const input: Record<string, unknown> = {};
  for (const [location, key] of Object.entries(INPUT_KEYS)) {
    const own = parameters.filter((each) => each.in === location);
    input[key] = Object.fromEntries(
      own.map((each) => [each.name, values.has(each) ? values.get(each) : keywordOf(each.schema, 'default')]),
    );
  }
  const { type } = request.mediaType;
  const isSent = body !== undefined && request.data.body.length > 0;
  const content = isSent && isFormType(type) ? contentFor(body.contents, type) : undefined;
  if (content)
    input.body = readForm(content, request, (part) => ({ [FILE_KEY]: request.parts?.indexOf(part) }));
  return { json: JSON.stringify(input, forScripts), body: isSent && !content ? viewFor(type) : undefined };
}

export const viewFor = (type: string): NonNullable<InputCall['body']> =>
  isJsonType(type) ? 'json' : type.startsWith('text/') || isXmlType(type) ? 'text' : 'bytes';

function forScripts(_key: string, value: unknown): unknown {
  if (value instanceof WrongStyle) return undefined;
  if (!(value instanceof ExactNumber)) return value;
  return /^-?\d{16,}$/.test(value.digits) ? value.digits : Number(value.digits);
}
