import type { AnswerDefinition, ResponseChoice, ResponseDefinition } from '../response-definition.js';
import { duration, type Fields, file, record, ref, type Schema, text } from './schema.js';

export const responseFields: Fields<ResponseDefinition> = {
  statusCode: { type: 'integer', minimum: 200, maximum: 999, description: 'The default is 200.' },
  headers: {
    type: 'object',
    additionalProperties: { type: ['string', 'array'], items: { type: 'string' } },
    description: 'A list gives one header line per item.',
  },
  body: { description: 'A string is sent as it is, and any other value as JSON.' },
  bodyFile: file('A file whose bytes are the body.'),
  bodyBase64: text('The body, in base64.'),
  response: text('A TypeScript function (req, context) => body.'),
  responseHeaders: text('A TypeScript function (req, context) => headers.'),
  echo: {
    enum: [true, false, 'body', 'headers'],
    description: "Sends back the request's body, headers, or both.",
  },
  delay: record(
    { min: duration('The shortest wait.'), max: duration('The longest wait.') },
    {
      type: ['number', 'string', 'object'],
      required: ['min', 'max'],
      description: 'A wait before the response.',
    },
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
};

export const responseDefinitions: Record<string, Schema> = { response: record(responseFields) };
