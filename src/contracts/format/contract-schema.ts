import { mockDefinitions } from '../../model/schema/mock-schema.js';
import { duration, type Fields, file, flag, record, type Schema, text } from '../../model/schema/schema.js';
import {
  type BodyDefinition,
  COMPARISONS,
  type ContractDefinition,
  type ContractFile,
  type ContractRequest,
  type ContractResponse,
  RESPONSE_CONDITIONS,
  type SoapCall,
} from './contract-definition.js';

/** Top-level keys that are the user's own, such as holders of YAML anchors. */
export const OWN_KEY = /^(x-|\.)/;

const fieldsOf = (definition: string, names: readonly string[]): Record<string, Schema> =>
  Object.fromEntries(names.map((name) => [name, mockDefinitions[definition]?.properties?.[name] ?? {}]));

const named = (values: Schema, description: string): Schema => ({
  type: 'object',
  additionalProperties: values,
  description,
});
const TEXTS: Schema = { type: ['string', 'array'], items: { type: 'string' } };
const HEADER: Schema = { ...TEXTS, type: ['string', 'array', 'null'] };

const bodyFields: Fields<BodyDefinition> = {
  body: { description: 'A string as it is, and any other value as JSON.' },
  bodyFile: file('A file that holds the body.'),
  bodyBase64: text('The body, in base64.'),
};

const soapFields: Fields<SoapCall> = {
  action: text('The SOAP action.'),
  version: { type: 'string', enum: ['1.1', '1.2'], description: 'The default is 1.1.' },
  header: text("XML for the envelope's Header."),
};

const requestFields: Fields<ContractRequest> = {
  method: text('The default is GET, or POST where there is a body.'),
  path: { ...text('Such as /orders/{{ id }}. It may end in a query.'), minLength: 1 },
  query: named(TEXTS, 'Query parameters, by name.'),
  headers: named(HEADER, "Headers, by name. null leaves out one of the file's."),
  cookies: named({ type: 'string' }, 'Cookies, by name.'),
  ...bodyFields,
  form: named(TEXTS, 'Fields of a URL-encoded form, in place of body.'),
  soap: record(soapFields, { type: ['boolean', 'object'], description: 'Wraps the body in an envelope.' }),
};

export const requestSchema = record(requestFields, { required: ['path'], description: 'What is sent.' });

const responseFields: Fields<ContractResponse> = {
  statusCode: { type: 'integer', minimum: 200, maximum: 999, description: 'The default is 200.' },
  headers: named(HEADER, 'Headers that the response must have. null asks that one be absent.'),
  ...bodyFields,
  compare: {
    type: 'string',
    enum: COMPARISONS,
    description: 'How the body is held to the example. The default, values, allows other fields.',
  },
  varies: { ...TEXTS, description: "Places whose value may differ from the example's, such as json.id." },
  match: record(fieldsOf('match', RESPONSE_CONDITIONS), { description: 'Conditions on the response.' }),
  script: text('A TypeScript function (res, { values, run }) => boolean.'),
};

const contractFields: Fields<ContractDefinition> = {
  name: { ...text('Unique.'), minLength: 1 },
  description: text('A note for readers.'),
  target: text("The provider of this contract, where it is not the file's."),
  request: requestSchema,
  response: record(responseFields, {
    description: 'The example, which the mock serves and the provider is held to, and further checks.',
  }),
  capture: named({ type: 'string' }, 'Name to a place in the response, such as json.token.'),
  optional: flag('Its failure is reported, but does not fail the run.'),
  timeout: duration("For the whole call. The default is the file's."),
  mock: record(fieldsOf('mock', ['port', 'path', 'match', 'scenario', 'chaos', 'delay']), {
    type: ['boolean', 'object'],
    description: 'What only the mock needs. false leaves the contract out of it.',
  }),
};

const fileFields: Fields<ContractFile> = {
  $schema: text('Tells an editor where this schema is.'),
  version: { type: 'integer', minimum: 1, maximum: 1, description: 'The format of this file.' },
  target: text("The provider's URL. --target takes its place."),
  timeout: duration('For each call. The default is 10s.'),
  headers: named(HEADER, 'Sent with every request.'),
  values: named({}, 'Values to insert as {{ name }}, worked out once for each run.'),
  imports: fieldsOf('mock', ['imports']).imports ?? {},
  mock: record(fieldsOf('mock', ['port', 'chaos', 'delay']), {
    description: 'For the mock of every contract.',
  }),
  contracts: {
    type: 'array',
    items: record(contractFields, { required: ['name', 'request'] }),
    description: 'They run in this order.',
  },
};

export const fileSchema = record(fileFields, { required: ['contracts'] });

/** The JSON Schema of a whole contract file, for editors. */
export const contractFileSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Mockwright contract file',
  ...fileSchema,
  patternProperties: { [OWN_KEY.source]: { description: 'Ignored; a place for YAML anchors.' } },
  definitions: { match: mockDefinitions.match },
};
