import type { HttpsDefinition } from '../https-definition.js';
import type { MockDefinition, ScenarioDefinition } from '../mock-definition.js';
import { matchDefinitions } from './match-schema.js';
import { answerFields, responseDefinitions } from './response-schema.js';
import { duration, type Fields, file, flag, record, ref, type Schema, text } from './schema.js';
import { wsdlFields } from './wsdl-schema.js';

const httpsFields: Fields<HttpsDefinition> = {
  cert: file('PEM certificate chain.'),
  key: file('PEM private key.'),
  ca: file('PEM authorities that client certificates must come from.'),
  keystorePath: file('A PKCS#12 or JKS file, in place of cert and key.'),
  keystorePassword: text("The key store's password."),
  keyPassword: text("The private key's password, where it has its own."),
  truststorePath: file('A PKCS#12 or JKS file, in place of ca.'),
  truststorePassword: text("The trust store's password."),
  requireClientAuth: flag('Refuses clients that show no trusted certificate.'),
};

const scenarioFields: Fields<ScenarioDefinition> = {
  name: { ...text('The state machine. It begins in the state "start".'), minLength: 1 },
  requiredState: {
    type: ['string', 'array'],
    items: { type: 'string' },
    minItems: 1,
    description: 'The mock answers only in one of these states.',
  },
  newState: text('The state after the mock has answered.'),
};

const mockFields: Fields<MockDefinition> = {
  name: { ...text('Unique; generated when absent.'), minLength: 1 },
  description: text('A note for readers.'),
  port: {
    type: 'integer',
    minimum: 0,
    maximum: 65535,
    description: '0 picks a free port. The default is --port.',
  },
  https: record(httpsFields, {
    type: ['boolean', 'object'],
    description: 'true serves a generated certificate.',
  }),
  method: {
    type: ['string', 'array'],
    items: { type: 'string' },
    minItems: 1,
    description: 'One or a list. Absent: any.',
  },
  path: text('Exact, with :param segments and a final *rest. Absent: any path.'),
  mount: flag(
    'Also serves every path below path. Of nested mounts, only those on the longest path are tried.',
  ),
  ignoreTrailingSlash: flag('Serves path with a slash at its end, and without one.'),
  match: ref('match', 'Conditions on the request.'),
  predicate: text('A TypeScript function (req, context) => boolean.'),
  imports: {
    type: 'object',
    additionalProperties: file('A .ts, .js or .json file.'),
    description: 'Modules that the scripts see, by alias.',
  },
  priority: {
    type: 'integer',
    description: 'The highest wins, then the mock added first. The default is 0.',
  },
  maxUses: { type: 'integer', description: 'Absent or negative: unlimited.' },
  cyclic: flag('When used up: refill and go to the back of the queue.'),
  ttl: duration('The mock stops matching this long after it was added.'),
  scenario: record(scenarioFields, { required: ['name'], description: 'Ties the mock to a state machine.' }),
  default: flag('Answers only the calls that no other mock of the port answers.'),
  unmatched: ref(
    'response',
    "Replaces the 404 report when a call reaches this mock's path and no mock answers.",
  ),
  ...wsdlFields,
  ...answerFields,
  preserveHistory: flag("false keeps this mock's calls out of the journal. They are still counted."),
  meta: {
    type: 'object',
    additionalProperties: {},
    description: 'Free data that is kept and has no effect.',
  },
};

export const mockDefinitions: Record<string, Schema> = {
  mock: record(mockFields),
  ...matchDefinitions,
  ...responseDefinitions,
};
