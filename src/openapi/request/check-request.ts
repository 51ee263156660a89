import { isJsonType } from '../../http/media-type.js';
import type { Part } from '../../http/multipart.js';
import type { MockRequest } from '../../http/request.js';
import { stringifyJson } from '../../json/json.js';
import { nodeOf, textOf } from '../../match/api-schema/documents.js';
import type { SchemaValidator } from '../../match/api-schema/schema-validator.js';
import { keywordOf, likelyType, type Schema } from '../../match/api-schema/schema.js';
import type { Content, Credential, Messages, Parameter } from '../read/api.js';
import { covers, negotiate } from '../response/negotiate.js';
import { preferenceOf, responseFor } from '../response/pick-response.js';
import type { Route } from '../router.js';
import { WrongStyle } from './read-field.js';
import { contentFor, isFormType, readForm, readParameters } from './read-request.js';

/** One reason to refuse a request. 422 is for a body that could be read, and breaks its schema. */
export interface Fault {
  readonly status: 400 | 401 | 406 | 415 | 422;
  readonly reason: string;
}

const LONGEST_SHOWN = 200;
const PLACES = { path: 'path parameter', query: 'query parameter', header: 'header', cookie: 'cookie' };

/** Every way in which a request breaks its operation. */
export function checkRequest(route: Route, request: MockRequest, validator: SchemaValidator): Fault[] {
  const messages = route.operation.messages();
  const values = readParameters(route, request);
  return [
    ...faults(401, missingCredentials(messages, request)),
    ...faults(
      400,
      messages.parameters.flatMap((each) => checkParameter(each, values.get(each), validator)),
    ),
    ...checkBody(messages, request, validator),
    ...faults(406, unacceptable(messages, request)),
  ];
}

const faults = (status: Fault['status'], reasons: readonly string[]): Fault[] =>
  reasons.map((reason) => ({ status, reason }));

/** The validator's reasons start with a JSON pointer. */
export const within = (place: string, reasons: readonly string[]): string[] =>
  reasons.map((reason) => (reason.startsWith('/: ') ? `${place}${reason.slice(1)}` : `${place} ${reason}`));

export function checkParameter(parameter: Parameter, value: unknown, validator: SchemaValidator): string[] {
  const { name, schema, isRequired, allowsEmpty } = parameter;
  const place = `${PLACES[parameter.in]} "${name}"`;
  if (value === undefined) return isRequired ? [`${place}: is required`] : [];
  if (value instanceof WrongStyle) return [`${place}: ${value.reason}`];
  return value === '' && allowsEmpty ? [] : within(place, validator.violations(schema, stringifyJson(value)));
}

function missingCredentials({ security }: Messages, request: MockRequest): string[] {
  const isSent = ({ in: location, name, scheme }: Credential): boolean => {
    if (location !== 'header')
      return Boolean((location === 'query' ? request.query : request.cookies).get(name)?.[0]);
    const value = request.header(name.toLowerCase());
    return Boolean(value && (!scheme || value.toLowerCase().startsWith(`${scheme.toLowerCase()} `)));
  };
  if (security.length === 0 || security.some((credentials) => credentials.every(isSent))) return [];
  const describe = ({ in: location, name, scheme }: Credential): string =>
    `the ${PLACES[location]} "${name}${scheme ? `: ${scheme} ...` : ''}"`;
  const ways = new Set(security.map((credentials) => credentials.map(describe).join(' and ')));
  return [`credentials are missing; send ${[...ways].join(', or ')}`];
}

function checkBody({ body }: Messages, request: MockRequest, validator: SchemaValidator): Fault[] {
  if (!body) return [];
  const { type } = request.mediaType;
  const content = contentFor(body.contents, type);
  if (request.data.body.length === 0 && !(body.isRequired && content && isFormType(type)))
    return faults(400, body.isRequired ? ['body: is required'] : []);
  if (!content) {
    const sent = type ? `"${type.slice(0, LONGEST_SHOWN)}" is not accepted` : 'is missing';
    return faults(415, [`header "Content-Type": ${sent}; send ${typesOf(body.contents)}`]);
  }
  const against = (text: string): string[] => within('body', validator.violations(content.schema, text));
  if (isFormType(type) && likelyType(content.schema) !== 'string') {
    const form = readForm(content, request, standIn);
    if (!form) return faults(400, ['body: is not a well-formed multipart form']);
    return faults(422, [...against(stringifyJson(form)), ...wrongFileTypes(content, request)]);
  }
  const isRaw = keywordOf(content.schema, 'format') === 'binary';
  if (isJsonType(type) && !isRaw) {
    const reasons = against(request.text);
    return faults(reasons.length > 0 && request.json === undefined ? 400 : 422, reasons);
  }
  const isText = type.startsWith('text/') && !isRaw && likelyType(content.schema) === 'string';
  return isText ? faults(422, against(JSON.stringify(request.text))) : [];
}

/** A schema can ask nothing of a file but its length. */
function standIn({ bytes }: Part, schema: Schema): string {
  return 'x'.repeat((keywordOf(schema, 'maxLength') ?? keywordOf(schema, 'minLength')) ? bytes.length : 0);
}

function wrongFileTypes({ encoding }: Content, { parts }: MockRequest): string[] {
  return (parts ?? []).flatMap(({ name = '', filename, contentType = '' }) => {
    const allowed = textOf(nodeOf(encoding[name]).contentType)?.toLowerCase();
    const type = contentType.split(';')[0]?.trim().toLowerCase() ?? '';
    if (!allowed || !type || filename === undefined || allowed === 'application/octet-stream') return [];
    const fits = allowed.split(',').some((range) => covers(range.split(';')[0]?.trim() ?? '', type));
    return fits ? [] : `body /${name}: must have the type ${allowed}`;
  });
}

function unacceptable({ responses }: Messages, request: MockRequest): string[] {
  const accept = request.header('accept');
  if (accept === undefined || accept === '*/*') return [];
  const { code } = preferenceOf(request);
  const offered =
    code === undefined
      ? [...responses].flatMap(([status, { contents }]) => (status.startsWith('2') ? contents : []))
      : (responseFor(responses, Number(code))?.contents ?? []);
  if (offered.length === 0 || negotiate(offered, accept)) return [];
  return [`header "Accept": "${accept.slice(0, LONGEST_SHOWN)}" cannot be met; accept ${typesOf(offered)}`];
}

export const typesOf = (contents: readonly Content[]): string =>
  [...new Set(contents.map(({ type }) => type))].join(' or ');
