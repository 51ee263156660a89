import type { IdentityDefinition } from '../https-definition.js';
import {
  type AnswerDefinition,
  type CallbackDefinition,
  CHAOS_KINDS,
  type ChaosDefinition,
  type ConnectionDefinition,
  type CookieDefinition,
  type CorsDefinition,
  ENCODINGS,
  type OutgoingDefinition,
  PRINTED_PARTS,
  type ProxyDefinition,
  type Requirement,
  type ResponseChoice,
  type ResponseDefinition,
  type RewriteDefinition,
} from '../response-definition.js';
import { duration, type Fields, file, flag, record, ref, type Schema, text } from './schema.js';

const status = (description: string): Schema => ({
  type: 'integer',
  minimum: 200,
  maximum: 999,
  description,
});
const count = (minimum: number, description: string): Schema => ({ type: 'integer', minimum, description });
const texts = (description: string): Schema => ({
  type: ['string', 'array'],
  items: { type: 'string' },
  description,
});
const body: Schema = { description: 'A string is sent as it is, and any other value as JSON.' };

const headers = (description: string): Schema => ({
  type: 'object',
  additionalProperties: { type: ['string', 'array', 'null'], items: { type: 'string' } },
  description: `${description} A list gives one line per item, and null leaves a header out.`,
});

const delay = (description: string): Schema =>
  record(
    { min: duration('The shortest wait.'), max: duration('The longest wait.') },
    { type: ['number', 'string', 'object'], minimum: 0, required: ['min', 'max'], description },
  );

/** A word, an object, or a list of either. */
function oneOrList(fields: Record<string, Schema>, required: string[], description: string): Schema {
  const items = record(fields, { type: ['string', 'object'], required });
  return { ...items, type: ['string', 'object', 'array'], items, description };
}

const cookieFields: Fields<CookieDefinition> = {
  value: text('Characters that a cookie cannot hold are percent-encoded.'),
  path: text('The Path attribute.'),
  domain: text('The Domain attribute.'),
  maxAge: { type: 'integer', description: 'In seconds. 0 deletes the cookie.' },
  expires: text('A date, such as 2030-01-31T00:00:00Z.'),
  secure: flag('The Secure attribute.'),
  httpOnly: flag('The HttpOnly attribute.'),
  sameSite: { type: 'string', enum: ['Strict', 'Lax', 'None'], description: 'The SameSite attribute.' },
};

const chaosFields: Fields<ChaosDefinition> = {
  kind: { type: 'string', enum: CHAOS_KINDS, description: 'What goes wrong.' },
  share: {
    type: 'number',
    minimum: 0,
    maximum: 1,
    description: 'Of the calls. Entries without one divide what is left.',
  },
  statusCode: {
    ...status('For error: one, or a list to draw from. The default is 500, 502, 503 and 504.'),
    type: ['integer', 'array'],
    items: status('A status.'),
    minItems: 1,
  },
  keepBody: flag('For error: changes only the status.'),
  text: text('For raw: written to the socket in place of a response.'),
  base64: text('For raw, in place of text.'),
  keepOpen: flag('For raw: leaves the connection open afterwards.'),
  bytes: count(1, 'For drip: the size of each piece. The default is 1.'),
  every: duration('For drip: the wait before each piece. The default is 100ms.'),
  over: duration('For drip, in place of every: how long the whole body takes.'),
};

const connectionFields: Fields<ConnectionDefinition> = {
  close: flag('Closes the socket after the response, whatever the Connection header says.'),
  closeDelay: duration('Closes the socket this long after the response.'),
  chunkSize: count(1, 'Sends the body in chunks of this many bytes.'),
  header: { type: 'string', enum: ['keep-alive', 'close', 'none'], description: 'The Connection header.' },
  contentLength: {
    ...count(0, 'The Content-Length to claim. false leaves it out.'),
    type: ['integer', 'boolean'],
  },
};

export const clientIdentityFields: Fields<IdentityDefinition> = {
  cert: file('The client certificate to show, as a PEM chain.'),
  key: file('Its private key, as PEM.'),
  keystorePath: file('A PKCS#12 or JKS file with the client certificate, in place of cert and key.'),
  keystorePassword: text('The password of that file.'),
  keyPassword: text('The password of the private key, where it has its own.'),
};

export const rewriteFields: Fields<RewriteDefinition> = {
  rewriteLocation: flag(
    "Points the target's Location, Content-Location, Link and Refresh at the address that the client called.",
  ),
  rewriteCookies: flag(
    "Takes Domain off the target's cookies, and fits their Path and Secure to the address that the client called.",
  ),
};

const outgoingFields: Fields<OutgoingDefinition> = {
  url: text('An http or https URL.'),
  headers: headers('Headers of the request that is sent.'),
  timeout: duration('The default is 30s of silence for a proxy, and 10s in all for a callback.'),
  insecure: flag('Accepts any TLS certificate.'),
  ca: file('PEM authorities to trust, in place of the usual ones.'),
  ...clientIdentityFields,
};

const proxyFields: Fields<ProxyDefinition> = {
  ...outgoingFields,
  ...rewriteFields,
  stripPrefix: text("Taken off the front of the request's path."),
  path: text("A template that takes the place of the request's path."),
  preserveHost: flag("Sends the client's Host header in place of the target's."),
  onError: record(
    { statusCode: status('The default is 502.'), headers: headers('Headers of the response.'), body },
    { description: 'Replaces the 502 that is sent when the target cannot be reached.' },
  ),
};

const callbackFields: Fields<CallbackDefinition> = {
  ...outgoingFields,
  method: text('The default is POST.'),
  body,
  bodyFile: file('A file whose bytes are the body.'),
  webhook: flag('The body is the call, as the journal reports it.'),
  delay: delay('A wait between the response and the callback.'),
  template: flag("Fills in {{ }} in the URL, the headers and the body. The default is the response's."),
};

const corsFields: Fields<CorsDefinition> = {
  origins: texts('In each, * is any run of characters. Absent: any origin.'),
  methods: texts('Absent: the method that the browser asks for.'),
  headers: texts('Absent: the headers that the browser asks for.'),
  expose: texts('The response headers that a page may read. Absent: all.'),
  credentials: flag('Lets pages send cookies. The default is true.'),
  maxAge: count(0, 'How many seconds a browser may remember a preflight.'),
  refuseOthers: flag('Answers a call from any other origin with 403.'),
};

const requirementFields: Fields<Requirement> = {
  match: ref('match', 'Conditions on the request.'),
  reason: text('What the 400 says when they fail.'),
};

export const responseFields: Fields<ResponseDefinition> = {
  statusCode: status('The default is 200.'),
  statusText: text('The words after the status code.'),
  headers: headers('Headers of the response.'),
  cookies: {
    type: 'object',
    additionalProperties: record(cookieFields, { type: ['string', 'object'], required: ['value'] }),
    description: 'One Set-Cookie line each.',
  },
  body,
  bodyFile: file('A file whose bytes are the body.'),
  bodyBase64: text('The body, in base64.'),
  response: text('A TypeScript function (req, context) => body.'),
  responseHeaders: text('A TypeScript function (req, context) => headers.'),
  echo: {
    enum: [true, false, 'body', 'headers'],
    description: "Sends back the request's body, headers, or both.",
  },
  template: flag('Fills in {{ }} in the body, in header and cookie values, and in callbacks.'),
  delay: delay('A wait before the response.'),
  chaos: oneOrList(chaosFields, ['kind'], `Breaks some or all calls: ${CHAOS_KINDS.join(', ')}.`),
  connection: record(connectionFields, { description: 'How the response is put on the wire.' }),
  compress: {
    enum: [true, false, ...ENCODINGS],
    description: "true follows the client's Accept-Encoding. A named encoding is always used.",
  },
  conditional: flag('Sends an ETag, and answers Range and the If-… headers with 206, 304, 412 or 416.'),
  proxy: record(proxyFields, {
    type: ['string', 'object'],
    required: ['url'],
    description: 'Forwards the call to a real service.',
  }),
  callback: oneOrList(
    callbackFields,
    ['url'],
    'Requests to send after the response. A URL alone is a webhook.',
  ),
};

const choiceFields: Fields<ResponseChoice> = {
  name: text('A label.'),
  when: ref('match', 'The conditions under which this response may be chosen.'),
  weight: { type: 'number', minimum: 0, description: 'Its share of the calls.' },
  ...responseFields,
};

export const answerFields: Fields<AnswerDefinition> = {
  soap: record(
    {
      version: { type: 'string', enum: ['1.1', '1.2'], description: "The default is the request's version." },
      prefix: text("The envelope's prefix."),
      namespaces: {
        type: 'object',
        additionalProperties: { type: 'string' },
        description: 'More prefixes to declare.',
      },
    },
    { type: ['boolean', 'object'], description: 'Wraps the response in a SOAP envelope.' },
  ),
  schema: {
    'x-file': true,
    description: 'An XSD or JSON Schema file, or an inline JSON Schema, for the request.',
  },
  require: ref('match', 'A request that fails these conditions gets a 400 that lists the reasons.'),
  requirements: {
    type: 'array',
    items: record(requirementFields, { required: ['match', 'reason'] }),
    description: 'As require, in your own words.',
  },
  invalid: ref('response', 'Replaces that 400. Its template can insert {{ reasons }}.'),
  ...responseFields,
  responses: {
    type: 'array',
    minItems: 1,
    items: record(choiceFields),
    description: 'Responses to choose from.',
  },
  choose: {
    type: 'string',
    enum: ['first', 'weight', 'sequence', 'cycle'],
    description: 'How one of responses is chosen.',
  },
  cors: record(corsFields, { type: ['boolean', 'object'], description: 'Lets web pages call the mock.' }),
  print: {
    type: ['boolean', 'string', 'array'],
    items: { type: 'string', enum: PRINTED_PARTS },
    description: `Writes each request, or some parts of it, to the log: ${PRINTED_PARTS.join(', ')}.`,
  },
};

export const responseDefinitions: Record<string, Schema> = { response: record(responseFields) };
